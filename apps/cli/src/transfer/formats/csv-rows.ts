import { pipeline, Readable } from 'node:stream';
import { CsvError, type Options, parse, type Parser } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { faultAt, lineBreaksIn } from '../text';
import { LONGEST_ITEM, TOO_LONG } from './format';

/** No decoded text has this, so it stands for the delimiter of a file of one column. */
const NO_DELIMITER: Buffer = Buffer.from([0xff]);
const OPEN_QUOTE: string =
  'a quote opens a cell and does not close it; write a quote inside a quoted cell as "", or give --format lines';

export interface Row {
  /** Where it starts. A quoted cell may span lines. */
  readonly line: number;
  readonly cells: string[];
  /** As the file has it. */
  readonly raw: string;
}

export interface Syntax {
  /** A file of one column has none. */
  readonly delimiter: string | undefined;
  /** Each delimiter has a space after it, as people type it. */
  readonly isSpaced?: boolean;
}

interface Parsed {
  readonly record: string[];
  readonly raw: string;
}

export function isBlank({ cells }: Row): boolean {
  return cells.every((cell) => cell.trim() === '');
}

function optionsFor({ delimiter, isSpaced }: Syntax): Options {
  return {
    delimiter: delimiter ?? NO_DELIMITER,
    record_delimiter: ['\r\n', '\n', '\r'],
    ltrim: isSpaced,
    raw: true,
    relax_column_count: true,
    // A quote in the middle of a cell, as in `5" disk`, is part of it.
    relax_quotes: true,
    max_record_size: LONGEST_ITEM,
  };
}

/** Numbers the rows as they are parsed. The parser's own count takes a quoted CRLF for two lines. */
class RowCounter {
  constructor(public nextLine: number) {}

  rowOf({ record: cells, raw }: Parsed): Row {
    const line: number = this.nextLine;
    this.nextLine += cells.reduce((lines, cell) => lines + lineBreaksIn(cell), 1);
    return { line, cells, raw };
  }
}

/** The rows at the start of a file, up to the first that cannot be parsed. */
export function sampleRows(text: string, syntax: Syntax, firstLine: number): Row[] {
  const counter: RowCounter = new RowCounter(firstLine);
  const options: Options = { ...optionsFor(syntax), skip_records_with_error: true, to: 200 };
  return (parseAll(text, options) as unknown as Parsed[]).map((each) => counter.rowOf(each));
}

export async function* readRows(
  texts: AsyncIterable<string>,
  syntax: Syntax,
  firstLine: number,
): AsyncGenerator<Row, void> {
  const counter: RowCounter = new RowCounter(firstLine);
  const options: Options = optionsFor(syntax);
  // Rows are counted in the parser, since a stream that fails drops those that it still holds.
  const parser: Parser = parse({
    ...options,
    on_record: ((parsed: Parsed) => counter.rowOf(parsed)) as never,
  });
  try {
    for await (const row of pipeline(Readable.from(texts), parser, () => undefined)) {
      if (hasSwallowedRows(row as Row, options)) throw faultAt((row as Row).line, OPEN_QUOTE);
      yield row as Row;
    }
  } catch (error: unknown) {
    if (!(error instanceof CsvError)) throw error;
    throw faultAt(counter.nextLine, error.code === 'CSV_MAX_RECORD_SIZE' ? TOO_LONG : OPEN_QUOTE);
  }
}

/** A stray quote at the start of a cell takes in all lines up to the next quote. A strict parse tells. */
function hasSwallowedRows({ cells, raw }: Row, options: Options): boolean {
  if (!cells.some((cell) => cell.startsWith('"') && /[\r\n]/.test(cell))) return false;
  try {
    parseAll(raw, { ...options, relax_quotes: false });
    return false;
  } catch {
    return true;
  }
}
