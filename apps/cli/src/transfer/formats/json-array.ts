import { quote } from '@pinlist/protocol';
import { peek } from '../peek';
import { faultAt, LINE_BREAK, lineBreaksIn } from '../text';
import { ArraySplitter, type ItemText } from './array-splitter';
import type { Format, Item, ReadFlags } from './format';
import { jsonItem, jsonOf } from './json-item';
import { jsonLines } from './json-lines';
import { fieldsIfObject, withoutSpaces } from './json-text';

/** What is looked at to tell an array from JSON Lines. */
const HEAD_CHARACTERS: number = 64 * 1024;

function itemOf({ line, text }: ItemText, flags: ReadFlags): Item {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error: unknown) {
    throw faultAt(line, `the item that starts here is not JSON: ${(error as Error).message}`);
  }
  // An indented file gives the same values as a compact one.
  return jsonItem(/[\r\n]/.test(text) ? withoutSpaces(text) : text, json, line, flags);
}

/** Many programs give JSON Lines the extension `.json`. */
function isJsonLines(start: string): boolean {
  const [first, ...others] = start.trimEnd().split(LINE_BREAK);
  return others.length > 0 && fieldsIfObject(first) !== undefined;
}

/** The first field that holds an array, if the whole object is at hand and the name needs no quotes. */
function arrayFieldOf(start: string): string | undefined {
  const fields: [string, string][] = [...(fieldsIfObject(start) ?? [])];
  return fields.find(([name, json]) => /^[a-z_]\w{0,79}$/i.test(name) && json.startsWith('['))?.[0];
}

function adviceFor(start: string): string {
  return start.startsWith('{')
    ? `it is an object: take the array out of it, as \`jq .${arrayFieldOf(start) ?? 'FIELD'}\` does, or give --format jsonl for an object on each line`
    : `it starts with ${quote(start.split(LINE_BREAK)[0])}: remove that, or give --format jsonl or --format lines for a value on each line`;
}

export const jsonArray: Format = {
  async *read(texts, flags, skipped) {
    const { head, isWhole, all } = await peek(texts, HEAD_CHARACTERS);
    const sample: string = head.join('');
    const start: string = sample.trimStart();
    if (start === '' && isWhole) return;
    if (isJsonLines(start)) {
      yield* jsonLines.read(all, flags, skipped);
      return;
    }
    if (!start.startsWith('[')) {
      throw faultAt(
        1 + lineBreaksIn(sample.slice(0, sample.length - start.length)),
        `the file is no JSON array; ${adviceFor(start)}`,
      );
    }
    const splitter: ArraySplitter = new ArraySplitter();
    for await (const text of all) {
      for (const each of splitter.write(text)) yield itemOf(each, flags);
    }
    splitter.end();
  },

  async *write(source) {
    yield '[';
    let previous: string | undefined;
    for await (const entry of source.entries()) {
      if (previous !== undefined) yield `  ${previous},`;
      previous = jsonOf(entry, source.withKeys);
    }
    if (previous !== undefined) yield `  ${previous}`;
    yield ']';
  },
};
