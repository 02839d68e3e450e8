import { quote } from '@pinlist/protocol';
import { faultAt } from '../text';
import { isBlank, type Row, sampleRows, type Syntax } from './csv-rows';
import type { ReadFlags } from './format';

/** How a file is written, as its first rows show. */
export interface Dialect extends Syntax {
  readonly hasOneColumn: boolean;
  /** The line of the header, or without one of the first row. A title may stand above it. */
  readonly startLine: number;
}

interface SampleRow extends Row {
  /** Each of its delimiters has a space after it, as in a sentence. */
  readonly isSpaced: boolean;
}

/** The start of a file, read with one delimiter. */
interface Reading {
  readonly delimiter: string;
  /** Those that are not blank. */
  readonly rows: SampleRow[];
  /** The most common number of cells, among the rows that have several. */
  readonly width: number;
}

/** Finds the delimiter and the header. Where a file can be read in two ways, it throws and names the flag that settles it. */
export function dialectOf(
  sample: string,
  firstLine: number,
  delimiters: readonly string[],
  flags: ReadFlags,
): Dialect {
  const readings: Reading[] = delimiters.map((each) => readingOf(sample, each, firstLine));
  // Spreadsheets pad the rows of one column with delimiters, if another column was ever used.
  const padded: Reading | undefined = readings.find(
    ({ rows }) => rows.length > 0 && rows.every((row) => row.cells.length > 1 && isLone(row)),
  );
  const table: Reading | undefined = best(
    readings.filter((each) => each !== padded && isTable(each)),
  );
  if (table === undefined) {
    const syntax: Syntax = { delimiter: padded?.delimiter };
    const name: string | undefined =
      flags.header === false ? undefined : (flags.column ?? flags.key);
    const header: Row | undefined = sampleRows(sample, syntax, firstLine).find(
      ({ cells }) => cells[0].trim() === name,
    );
    return { ...syntax, hasOneColumn: true, startLine: header?.line ?? firstLine };
  }
  const start: SampleRow = flags.skip === undefined ? belowTitle(table, flags) : table.rows[0];
  const { delimiter } = table;
  return { delimiter, isSpaced: start.isSpaced, hasOneColumn: false, startLine: start.line };
}

function readingOf(sample: string, delimiter: string, firstLine: number): Reading {
  const rows: SampleRow[] = sampleRows(sample, { delimiter, isSpaced: true }, firstLine)
    .filter((row) => !isBlank(row))
    .map((row) => {
      const [, ...later] = row.raw.replace(/"[^"]*"/g, '""').split(delimiter);
      return { ...row, isSpaced: later.length > 0 && later.every((cell) => cell.startsWith(' ')) };
    });
  const widths: number[] = rows.map(({ cells }) => cells.length).filter((width) => width > 1);
  const timesSeen = (width: number): number => widths.filter((each) => each === width).length;
  // Of two widths that are as common, the first is the header's.
  const [width = 1] = [...new Set(widths)].sort((a, b) => timesSeen(b) - timesSeen(a));
  return { delimiter, rows, width };
}

/** Only its first cell has anything in it. */
function isLone({ cells }: Row): boolean {
  return cells.slice(1).every((cell) => cell.trim() === '');
}

/** In a file of one column, a delimiter comes up only here and there, as in `Lovelace, Ada`. */
function isTable({ rows }: Reading): boolean {
  const first: number = rows.findIndex(({ cells }) => cells.length > 1);
  if (first < 0) return false;
  if (first === 0 && (rows.length === 1 || !rows[0].isSpaced)) return true;
  const split: Row[] = rows.filter(({ cells }) => cells.length > 1);
  return split.length > 1 && split.length * 2 > rows.length - first;
}

/** The right delimiter gives rows of one width. A wrong one may too, but it leaves spaces or quotes at the edges of cells. */
function best(readings: Reading[]): Reading | undefined {
  const misfits = ({ rows, width }: Reading): number =>
    rows.filter(({ cells }) => cells.length !== width).length;
  const leftovers = ({ rows }: Reading): number =>
    rows.filter(({ cells, isSpaced }) => isSpaced || cells.some((cell) => /^"|"$/.test(cell)))
      .length;
  const compare = (a: Reading, b: Reading): number =>
    misfits(a) - misfits(b) || leftovers(a) - leftovers(b);
  if (readings.length < 2) return readings.at(0);
  const [first, second] = readings.toSorted(compare);
  if (compare(first, second) < 0) return first;
  throw faultAt(
    first.rows[0].line,
    `both ${quote(first.delimiter)} and ${quote(second.delimiter)} could separate its cells; say which with --delimiter`,
  );
}

/** The first row that is no title. */
function belowTitle({ rows, width }: Reading, flags: ReadFlags): SampleRow {
  const isTyped: boolean = rows.filter((row) => row.isSpaced).length * 2 > rows.length;
  const isSentence = (row: SampleRow): boolean => isLone(row) || (row.isSpaced && !isTyped);
  const mayBeTitle = (row: SampleRow): boolean =>
    row.cells.length < width || (flags.header !== false && isSentence(row));
  const count: number = rows.findIndex((row) => !mayBeTitle(row));
  if (count <= 0) return rows[0];
  const [title, start] = [rows.slice(0, count), rows[count]];
  const isSetOff: boolean = start.line > rows[count - 1].line + 1;
  const isHeader: boolean =
    flags.header !== false && !start.cells.some((cell) => /^[\s\d.,+-]*\d\s*$/.test(cell));
  if (title.every(isSentence) ? isSetOff || (isHeader && !start.isSpaced) : isSetOff && isHeader) {
    return start;
  }
  throw faultAt(
    rows[0].line,
    `it may be a title, above a table that starts on line ${start.line}; give --skip ${start.line - 1} if it is, --skip 0 if it is not, or --format lines to take each line as it is`,
  );
}
