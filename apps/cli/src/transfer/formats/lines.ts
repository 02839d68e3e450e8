import { isUtf8 } from 'node:buffer';
import { faultAt, LINE_BREAK } from '../text';
import {
  type Format,
  type Item,
  LONGEST_ITEM,
  type ReadFlags,
  type Skipped,
  TOO_LONG,
} from './format';

const EMPTY: Buffer = Buffer.alloc(0);

/** Reads a format that has an item on each line. `parse` gives undefined for a blank one. */
export async function* readLines(
  texts: AsyncIterable<string>,
  { keepBlank = false }: ReadFlags,
  skipped: Skipped,
  parse: (text: string, line: number) => Item | undefined,
): AsyncGenerator<Item, void> {
  let line: number = 0;
  let unfinished: string = '';

  function itemOf(text: string): Item | undefined {
    const item: Item | undefined = parse(text, ++line);
    if (item !== undefined || keepBlank) return item ?? { line, value: EMPTY };
    skipped.blank++;
    return undefined;
  }

  for await (const text of texts) {
    const parts: string[] = text.split(LINE_BREAK);
    parts[0] = unfinished + parts[0];
    unfinished = parts.pop() as string;
    for (const part of parts) {
      const item: Item | undefined = itemOf(part);
      if (item !== undefined) yield item;
    }
    if (unfinished.length > LONGEST_ITEM) throw faultAt(line + 1, TOO_LONG);
  }
  const last: Item | undefined = unfinished === '' ? undefined : itemOf(unfinished);
  if (last !== undefined) yield last;
}

export const lines: Format = {
  read: (texts, flags, skipped) =>
    readLines(texts, flags, skipped, (text, line) =>
      text === '' ? undefined : { line, value: Buffer.from(text) },
    ),

  async *write(source) {
    let index: number = 0;
    for await (const { value } of source.entries()) {
      if (!isUtf8(value) || value.includes(0x0a) || value.includes(0x0d)) {
        throw new Error(`element ${index}: it is not one line of UTF-8; use --format jsonl`);
      }
      index++;
      yield Buffer.from(value).toString();
    }
  },
};
