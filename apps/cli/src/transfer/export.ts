import { codecs, type List } from '@pinlist/client';
import type { SingleBar } from 'cli-progress';
import type { Session } from '../session';
import { escapeText, writeOut } from '../terminal';
import { writeWhole } from '../write-file';
import { type Format, formatFor, type FormatName } from './formats';
import { interruption } from './interruption';
import { startProgress } from './progress';

export interface ExportFlags {
  readonly format?: FormatName;
  readonly overwrite?: boolean;
}

const PAGE_SIZE: number = 5000;
const CHUNK_BYTES: number = 256 * 1024;
const NEWLINE: Buffer = Buffer.from('\n');

export async function exportList(
  { client }: Session,
  name: string,
  file: string | undefined,
  flags: ExportFlags,
): Promise<void> {
  const path: string | undefined = file === '-' ? undefined : file;
  const list: List<Uint8Array> = client.list(name, codecs.bytes);
  const { length, circular } = await list.info();
  const format: Format = formatFor(flags.format, path);
  const isOnTerminal: boolean = path === undefined && process.stdout.isTTY;
  const progress: SingleBar | undefined = isOnTerminal
    ? undefined
    : startProgress(length, 'values');
  // Only a file leaves something to clean up.
  const signal: AbortSignal | undefined = path === undefined ? undefined : interruption();

  async function* chunks(): AsyncGenerator<Buffer, void> {
    const parts: Uint8Array[] = [];
    let bytes: number = 0;
    let index: number = 0;
    for await (const { value } of list.elements({ limit: PAGE_SIZE, signal })) {
      // A circular list has no end to stop at.
      if (circular && index === length) break;
      const line: Uint8Array = printed(format, value, index++);
      parts.push(
        isOnTerminal ? Buffer.from(escapeText(Buffer.from(line).toString())) : line,
        NEWLINE,
      );
      if ((bytes += line.length + 1) < CHUNK_BYTES) continue;
      progress?.update(index);
      yield Buffer.concat(parts.splice(0));
      bytes = 0;
    }
    yield Buffer.concat(parts);
  }

  try {
    if (path !== undefined) await writeWhole(path, chunks(), flags.overwrite);
    else for await (const chunk of chunks()) await writeOut(chunk);
  } finally {
    progress?.stop();
  }
}

function printed(format: Format, value: Uint8Array, index: number): Uint8Array {
  try {
    return format.print(value);
  } catch (error: unknown) {
    throw new Error(`element ${index}: ${(error as Error).message}`);
  }
}
