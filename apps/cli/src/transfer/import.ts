import { randomBytes } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { addAbortSignal, type Readable } from 'node:stream';
import { codecs, type List, type ListInfo, type PinlistError } from '@pinlist/client';
import type { SingleBar } from 'cli-progress';
import type { Session } from '../session';
import { escapeText } from '../terminal';
import { type Format, formatFor, type FormatName } from './formats';
import { interruption } from './interruption';
import { LineReader } from './line-reader';
import { startProgress } from './progress';

export interface ImportFlags {
  readonly format?: FormatName;
  readonly encoding?: string;
  readonly keepBlank?: boolean;
  readonly replace?: boolean;
}

const enum Most {
  ValueBytes = 1024 * 1024,
  /** In one request. */
  Values = 5000,
  Bytes = 1024 * 1024,
}

/** Fills a list of its own, which joins the real one in a single splice, or is deleted. */
export async function importList(
  session: Session,
  name: string,
  file: string | undefined,
  flags: ImportFlags,
): Promise<void> {
  const { client } = session;
  const path: string | undefined = file === '-' ? undefined : file;
  // A pipe has a size of zero.
  const totalBytes: number | undefined = (path !== undefined && statSync(path).size) || undefined;
  const like: Partial<ListInfo> = await client.list(name).info().catch(noneIfMissing);
  const staging: List<Uint8Array> = client.list(
    `pinlist-import-${randomBytes(8).toString('hex')}`,
    codecs.bytes,
  );
  await staging.create({ layout: like.layout, class: like.class, link: like.link });
  const input: Readable = addAbortSignal(
    interruption(),
    path === undefined ? process.stdin : createReadStream(path),
  );
  const progress: SingleBar = startProgress(totalBytes, 'bytes');
  try {
    const blanks: number = await fill(
      staging,
      input,
      formatFor(flags.format, path),
      flags,
      progress,
    ).finally(() => progress.stop());
    const [count] = await client.atomic((batch) => {
      if (flags.replace === true && like.name !== undefined) void batch.list(name).clear();
      return [batch.list(name).splice(staging.name), batch.list(staging.name).delete()];
    });
    const skipped: string =
      blanks === 0 ? '' : `; skipped ${blanks} blank ${blanks === 1 ? 'line' : 'lines'}`;
    console.log(`imported ${count} values into ${escapeText(name)}${skipped}`);
  } catch (error: unknown) {
    await staging
      .delete()
      .catch(() => console.error(`warning: the list ${staging.name} may be left over`));
    throw error;
  }
}

/** Returns how many blank lines it skipped. */
async function fill(
  staging: List<Uint8Array>,
  input: Readable,
  format: Format,
  flags: ImportFlags,
  progress: SingleBar,
): Promise<number> {
  const reader: LineReader = new LineReader(flags.encoding);
  let values: Uint8Array[] = [];
  let bytes: number = 0;
  let blanks: number = 0;
  /** The first line that the server has not taken. */
  let unsentLine: number = 1;

  async function send(): Promise<void> {
    if (values.length > 0) await staging.insertAll(values);
    [values, bytes, unsentLine] = [[], 0, reader.number + 1];
  }

  async function take(chunk: Buffer | undefined): Promise<void> {
    for (const line of reader.read(chunk)) {
      const value: Uint8Array | undefined =
        format.parse(line) ?? (flags.keepBlank === true ? Buffer.alloc(0) : undefined);
      if (value === undefined) {
        blanks++;
        continue;
      }
      if (value.length > Most.ValueBytes) {
        throw new Error(`its value has ${value.length} bytes; the limit is 1 MiB`);
      }
      bytes += value.length;
      if (values.push(value) === Most.Values || bytes >= Most.Bytes) await send();
    }
    progress.increment(chunk?.length ?? 0);
  }

  try {
    for await (const chunk of input) await take(chunk as Buffer);
    await take(undefined);
    await send();
    return blanks;
  } catch (thrown: unknown) {
    const error: Error = thrown as Error;
    const lines: string =
      'reason' in error ? `lines ${unsentLine} to ${reader.number}: ` : `line ${reader.number}: `;
    throw Object.assign(
      new Error(`${reader.number === 0 ? '' : lines}${error.message}; nothing was imported`),
      { code: (thrown as PinlistError).code },
    );
  }
}

function noneIfMissing(error: unknown): Partial<ListInfo> {
  if ((error as PinlistError).reason === 'LIST_NOT_FOUND') return {};
  throw error;
}
