import type { Arena } from '@pinlist/arena';
import {
  type Bytes,
  firstSnapshot,
  inspectDataDirectory,
  load,
  type Loaded,
  messageOf,
  openDataDirectory,
  PostgresStorage,
  readBackup,
  REAL_DISK,
  type Storage,
} from '@pinlist/journal';
import { requireNamespaceName } from '@pinlist/protocol';

export interface StorageFlags {
  readonly dataDir: string;
  readonly databaseUrl?: string;
}

export interface RestoreFlags extends StorageFlags {
  readonly overwrite?: boolean;
}

/** Nothing is written until the whole backup has passed its checks. */
export async function restore(
  file: string,
  { dataDir, databaseUrl, overwrite = false }: RestoreFlags,
): Promise<void> {
  const names: string[] = [];
  for await (const [name, arena] of readBackup(bytesOf(file))) {
    check(name, arena);
    names.push(name);
  }
  const storage: Storage = await (databaseUrl === undefined
    ? openDataDirectory(dataDir)
    : PostgresStorage.connect(databaseUrl, () => ({ node: null })));
  try {
    const taken: string[] = (await storage.names()).filter((name) => names.includes(name));
    if (taken.length > 0 && !overwrite) {
      const place: string = databaseUrl === undefined ? dataDir : 'the database';
      throw new Error(
        `${place} has namespace ${taken.join(' and ')} already; --overwrite replaces what is there`,
      );
    }
    for await (const [name, arena] of readBackup(bytesOf(file))) {
      await storage.create(name, firstSnapshot(name, arena), overwrite);
      console.log(`${name}: restored; ${summaryOf(arena)}`);
    }
  } finally {
    await storage.close();
  }
}

export async function verify(
  file: string | undefined,
  { dataDir, databaseUrl }: StorageFlags,
): Promise<void> {
  if (file !== undefined) {
    for await (const [name, arena] of readBackup(bytesOf(file))) report(name, arena);
    return;
  }
  const storage: Storage = await (databaseUrl === undefined
    ? inspectDataDirectory(dataDir)
    : PostgresStorage.connect(databaseUrl, () => 'inspector'));
  for (const name of await storage.names()) {
    try {
      const { arena, tornTail: tail }: Loaded = await load(storage.open(name));
      report(name, arena);
      if (tail === undefined) continue;
      const where: string = `at offset ${tail.offset} of ${tail.file}`;
      console.log(`${name}: the next start drops a torn tail of ${tail.bytes} bytes ${where}`);
    } catch (error: unknown) {
      console.error(`error: ${name}: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
  await storage.close();
}

function check(name: string, arena: Arena): void {
  requireNamespaceName(name);
  try {
    arena.verify();
  } catch (error: unknown) {
    throw new Error(
      `the checksums of namespace ${name} are right, but its data is not: ${messageOf(error)}`,
    );
  }
}

function report(name: string, arena: Arena): void {
  check(name, arena);
  console.log(`${name}: ok; ${summaryOf(arena)}`);
}

function summaryOf({ lists, tables, usedBytes }: Arena): string {
  return `lists: ${lists.size}, tables: ${tables.size}, bytes: ${usedBytes}`;
}

function bytesOf(file: string): Bytes {
  return { name: file, chunks: REAL_DISK.stream(file) };
}
