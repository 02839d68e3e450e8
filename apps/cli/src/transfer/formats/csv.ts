import { peek, type Peeked } from '../peek';
import { LINE_BREAK } from '../text';
import { Columns } from './csv-columns';
import { type Dialect, dialectOf } from './csv-dialect';
import { isBlank, readRows, type Row } from './csv-rows';
import { writeRows } from './csv-writer';
import type { Format, Item, ReadFlags, Skipped } from './format';

/** What is looked at to find the delimiter and the header. */
const HEAD_CHARACTERS: number = 256 * 1024;
/** With this first line, a file tells Excel its delimiter. */
const SEP_LINE: RegExp = /^sep=([^"\r\n])\1*(?:[\r\n]|$)/i;

/** CSV and TSV. A file may have any of the `delimiters`, and is written with the first. */
export function separatedValues(delimiters: readonly string[]): Format {
  return {
    read: (texts, flags, skipped) => readItems(texts, delimiters, flags, skipped),
    write: (source) => writeRows(source, delimiters[0]),
  };
}

async function* readItems(
  texts: AsyncIterable<string>,
  delimiters: readonly string[],
  flags: ReadFlags,
  skipped: Skipped,
): AsyncGenerator<Item, void> {
  const start: Peeked<string> = await peek(texts, HEAD_CHARACTERS);
  const declared: string | undefined = SEP_LINE.exec(start.head.join(''))?.[1];
  const delimiter: string | undefined = flags.delimiter ?? declared;
  const firstLine: number = 1 + Math.max(flags.skip ?? 0, declared === undefined ? 0 : 1);
  const { head, isWhole, all } = await peek(
    withoutLines(start.all, firstLine - 1),
    HEAD_CHARACTERS,
  );
  const dialect: Dialect = dialectOf(
    isWhole ? head.join('') : wholeLinesOf(head.join('')),
    firstLine,
    delimiter === undefined ? delimiters : [delimiter],
    flags,
  );
  const { startLine, hasOneColumn } = dialect;
  skipped.title = startLine - firstLine;

  // In one column an empty value is written as `""`, which is no blank line.
  const holdsNothing = (row: Row): boolean =>
    isBlank(row) && !(hasOneColumn && (flags.keepBlank === true || row.raw.startsWith('"')));
  let columns: Columns | undefined;
  for await (const row of readRows(withoutLines(all, skipped.title), dialect, startLine)) {
    if (holdsNothing(row)) {
      skipped.blank++;
      continue;
    }
    if (columns === undefined) {
      columns = new Columns(row, hasOneColumn, flags);
      if (columns.hasHeader) continue;
    }
    yield columns.itemOf(row);
  }
}

/** Drops the last line, which is cut off, unless there is no other. */
function wholeLinesOf(text: string): string {
  const end: number = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
  return end < 0 ? text : text.slice(0, end);
}

async function* withoutLines(
  texts: AsyncIterable<string>,
  count: number,
): AsyncGenerator<string, void> {
  let left: number = count;
  for await (const text of texts) {
    let start: number = 0;
    for (const { 0: ending, index } of text.matchAll(LINE_BREAK)) {
      if (left === 0) break;
      left--;
      start = index + ending.length;
    }
    if (left === 0) yield text.slice(start);
  }
}
