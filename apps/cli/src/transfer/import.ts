import type { SingleBar } from 'cli-progress';
import type { Session } from '../session';
import { counted, escapeText } from '../terminal';
import type { Item, ReadFlags, Skipped } from './formats/format';
import { type FormatName, formatNamedBy } from './formats/names';
import { importList } from './import-list';
import { importTable } from './import-table';
import { type Input, openInput } from './input';
import { interruption } from '../interruption';
import { startProgress } from './progress';
import { readGroups } from './read';

export interface ImportFlags extends ReadFlags {
  readonly format?: FormatName;
  readonly encoding?: string;
  readonly replace?: boolean;
  readonly table?: string;
  /** If no value comes, the list is neither created nor replaced. */
  readonly needsValues?: boolean;
}

export async function importFile(
  session: Session,
  list: string | undefined,
  path: string | undefined,
  flags: ImportFlags,
): Promise<void> {
  const format: FormatName = flags.format ?? formatNamedBy(path) ?? 'lines';
  requireFlagsToFit(format, flags);
  const signal: AbortSignal = interruption();
  const input: Input = openInput(path, signal);
  const skipped: Skipped = { blank: 0, title: 0 };
  const groups: AsyncIterable<Item[]> = readGroups(withProgress(input), format, flags, skipped);
  const report: string[] = await (
    flags.table === undefined
      ? importList(session, list as string, groups, flags)
      : importTable(session, { table: flags.table, list }, groups, signal)
  ).finally(() => input.stream.destroy());
  if (skipped.title > 0) report.push(`skipped ${counted(skipped.title, 'line')} above the header`);
  if (skipped.blank > 0) report.push(`skipped ${counted(skipped.blank, 'blank line')}`);
  console.log(escapeText(report.join('; ')));
}

/** A flag that the format would ignore is a sign that the file is about to be misread. */
function requireFlagsToFit(format: FormatName, flags: ImportFlags): void {
  const { table, key, column, delimiter, header, skip, shortRows } = flags;
  const hasRows: boolean = format === 'csv' || format === 'tsv';
  if (key !== undefined && table === undefined) throw new Error('--key needs --table');
  if (format === 'lines' && (table ?? column) !== undefined) {
    throw new Error('plain lines have no keys or columns; give --format csv, tsv, json or jsonl');
  }
  if (!hasRows && (header === false || (delimiter ?? skip ?? shortRows) !== undefined)) {
    throw new Error(
      `--delimiter, --no-header, --skip and --short-rows are not for ${format}; give --format csv or tsv`,
    );
  }
}

async function* withProgress({ stream, totalBytes }: Input): AsyncGenerator<Buffer, void> {
  const progress: SingleBar = startProgress(totalBytes, 'bytes');
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      yield chunk;
      progress.increment(chunk.length);
    }
  } finally {
    progress.stop();
  }
}
