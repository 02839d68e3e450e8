import { faultAt } from '../text';
import type { Format } from './format';
import { jsonItem, jsonOf } from './json-item';
import { readLines } from './lines';

function parsed(text: string, line: number): unknown {
  try {
    return JSON.parse(text);
  } catch (error: unknown) {
    const advice: string = text.startsWith('[')
      ? '--format json reads an array'
      : '--format lines stores each line as it is';
    const { message } = error as Error;
    throw faultAt(line, `JSON Lines has one whole value on each line: ${message}; ${advice}`);
  }
}

export const jsonLines: Format = {
  read: (texts, flags, skipped) =>
    readLines(texts, flags, skipped, (untrimmed, line) => {
      const text: string = untrimmed.trim();
      return text === '' ? undefined : jsonItem(text, parsed(text, line), line, flags);
    }),

  async *write(source) {
    for await (const entry of source.entries()) yield jsonOf(entry, source.withKeys);
  },
};
