import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { codecs, type RangeOptions } from '@pinlist/client';
import type { Element } from '@pinlist/protocol';
import type { SingleBar } from 'cli-progress';
import type { Session } from '../session';
import { escapeText, writeOut } from '../terminal';
import { writeWhole } from '../write-file';
import { FORMATS } from './formats';
import type { Entry } from './formats/format';
import { type FormatName, formatNamedBy } from './formats/names';
import { interruption } from '../interruption';
import { startProgress } from './progress';

export interface ExportFlags {
  readonly format?: FormatName;
  readonly overwrite?: boolean;
  readonly table?: string;
  readonly keys?: boolean;
}

/** A list or a table. */
interface Collection {
  readonly size: number;
  walk(): AsyncIterable<Entry>;
}

const PAGE_SIZE: number = 5000;
const CHUNK_CHARACTERS: number = 256 * 1024;

export async function exportFile(
  session: Session,
  list: string | undefined,
  path: string | undefined,
  flags: ExportFlags,
): Promise<void> {
  const withKeys: boolean = flags.keys === true || flags.table !== undefined;
  const format: FormatName = flags.format ?? formatNamedBy(path) ?? (withKeys ? 'jsonl' : 'lines');
  if (format === 'lines' && flags.keys === true) {
    throw new Error('plain lines have no keys; give --format jsonl, json, csv or tsv');
  }
  // Only a file leaves something to clean up.
  const signal: AbortSignal | undefined = path === undefined ? undefined : interruption();
  const collection: Collection = await (flags.table === undefined
    ? openList(session, list as string, signal)
    : openTable(session, flags.table, signal));
  const isOnTerminal: boolean = path === undefined && process.stdout.isTTY;
  const progress: SingleBar | undefined = isOnTerminal
    ? undefined
    : startProgress(collection.size, 'values');

  async function* entries(): AsyncGenerator<Entry, void> {
    let count: number = 0;
    for await (const entry of collection.walk()) {
      if (++count % PAGE_SIZE === 0) progress?.update(count);
      yield entry;
    }
  }

  const lines: AsyncIterable<string> = FORMATS[format].write({ entries, withKeys });
  const chunks: AsyncIterable<Buffer> = joined(lines, isOnTerminal);
  try {
    if (path === undefined) for await (const chunk of chunks) await writeOut(chunk);
    else await writeWhole(path, /\.gz$/i.test(path) ? gzipped(chunks) : chunks, flags.overwrite);
  } finally {
    progress?.stop();
  }
}

async function openList(
  { client }: Session,
  name: string,
  signal: AbortSignal | undefined,
): Promise<Collection> {
  const { length, circular } = await client.list(name).info();
  async function* walk(): AsyncGenerator<Entry, void> {
    let index: number = 0;
    const options: RangeOptions = { limit: PAGE_SIZE, signal };
    for await (const { key, value } of client.list(name, codecs.bytes).elements(options)) {
      // A circular list has no end to stop at.
      if (circular && index++ === length) return;
      yield { key, value };
    }
  }
  return { size: length, walk };
}

async function openTable(
  session: Session,
  table: string,
  signal: AbortSignal | undefined,
): Promise<Collection> {
  const { size } = await session.call('getTable', { table });
  async function* walk(): AsyncGenerator<Entry, void> {
    for await (const { elements } of session.pages('scanTable', { table })) {
      signal?.throwIfAborted();
      yield* elements as (Element & Entry)[];
    }
  }
  return { size, walk };
}

async function* joined(
  lines: AsyncIterable<string>,
  isOnTerminal: boolean,
): AsyncGenerator<Buffer, void> {
  let text: string = '';
  for await (const line of lines) {
    text += `${isOnTerminal ? escapeText(line) : line}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

async function* gzipped(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  // A failure of either stream is thrown by the iteration.
  yield* pipeline(Readable.from(chunks), createGzip(), () => undefined) as AsyncIterable<Buffer>;
}
