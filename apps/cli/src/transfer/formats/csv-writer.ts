import { isUtf8 } from 'node:buffer';
import { stringify } from 'csv-stringify/sync';
import type { Entry, Source } from './format';
import { contentOf, fieldsIfObject } from './json-text';

/** Objects with more fields than this between them are no table. */
const MOST_COLUMNS: number = 1000;
/** What a spreadsheet takes for the start of a formula, also in the full-width forms of East Asia. */
const FORMULA: RegExp = /^[\t\r]|^\s*[=+\-@＝＋－＠]/;
const NUMBER: RegExp = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i;

/**
 * If all values are JSON objects, each field is a column, which takes a first walk to find.
 * Otherwise each value is one cell, and only keys bring a header.
 */
export async function* writeRows(source: Source, delimiter: string): AsyncGenerator<string, void> {
  const fields: string[] | undefined = await fieldNamesIn(source);
  const rowOf = (key: string, cells: string[]): string =>
    printed(source.withKeys ? [key, ...cells] : cells, delimiter);
  if (fields !== undefined || source.withKeys) {
    let keyName: string = 'key';
    while (fields?.includes(keyName) === true) keyName = `_${keyName}`;
    yield rowOf(keyName, fields ?? ['value']);
  }
  let index: number = 0;
  for await (const entry of source.entries()) {
    const text: string = textOf(entry, index++);
    yield rowOf(entry.key ?? '', fields === undefined ? [text] : cellsOf(text, fields));
  }
}

async function fieldNamesIn(source: Source): Promise<string[] | undefined> {
  const names: Set<string> = new Set();
  let index: number = 0;
  for await (const entry of source.entries()) {
    const fields: Map<string, string> | undefined = fieldsIfObject(textOf(entry, index++));
    if (fields === undefined) return undefined;
    for (const name of fields.keys()) names.add(name);
    if (names.size > MOST_COLUMNS) return undefined;
  }
  return names.size === 0 ? undefined : [...names];
}

function textOf({ value }: Entry, index: number): string {
  if (isUtf8(value)) return Buffer.from(value).toString();
  throw new Error(`element ${index}: it is not UTF-8; use --format jsonl`);
}

function cellsOf(text: string, names: string[]): string[] {
  const fields: Map<string, string> | undefined = fieldsIfObject(text);
  const cells: (string | undefined)[] = names.map((name) => fields?.get(name));
  if (cells.filter((cell) => cell !== undefined).length !== fields?.size) {
    throw new Error('a value that does not fit the header came during the export; try again');
  }
  return cells.map((cell) => (cell === undefined || cell === 'null' ? '' : contentOf(cell)));
}

function printed(cells: string[], delimiter: string): string {
  // The library's own `escape_formulas` would turn negative numbers into text too.
  const safe: string[] = cells.map((cell) =>
    FORMULA.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell,
  );
  return stringify([safe], {
    delimiter,
    eof: false,
    // These would mislead a reader that has to guess the delimiter, or that skips blank rows.
    quoted_match: [/[,;\t\r]|^[\s\ufeff]|^sep=/i],
    quoted_empty: cells.length === 1,
  });
}
