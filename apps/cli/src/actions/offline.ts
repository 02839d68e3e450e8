import type { Arena } from '@pinlist/arena';
import {
  type BackupPart,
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
import { refusal, requireNamespaceName } from '@pinlist/protocol';
import { Exit } from '../exit-codes';
import { escapeText } from '../terminal';

export interface StorageFlags {
  readonly dataDir: string;
  readonly databaseUrl?: string;
}

export interface RestoreFlags extends StorageFlags {
  readonly namespace?: string;
  readonly overwrite?: boolean;
}

/** Nothing is written until all that is to be restored has passed its checks. */
export async function restore(
  file: string,
  { dataDir, databaseUrl, namespace, overwrite = false }: RestoreFlags,
): Promise<void> {
  if (namespace !== undefined) requireNamespaceName(namespace);
  const names: string[] = [];
  for await (const [name, arena] of wantedIn(file, namespace)) {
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
    for await (const [name, arena] of wantedIn(file, namespace)) {
      await storage.create(name, firstSnapshot(name, arena), overwrite);
      console.log(`${name}: restored; ${summaryOf(arena)}`);
    }
  } finally {
    await storage.close();
  }
}

/** Every namespace of a backup that is whole, or `only` that one, whatever has become of the rest. */
async function* wantedIn(
  file: string,
  only: string | undefined,
): AsyncGenerator<[string, Arena], void> {
  let unnamedDamage: Error | undefined;
  for await (const part of readBackup(bytesOf(file), only)) {
    if (part.damage === undefined) {
      yield [part.name, part.arena];
      if (only !== undefined) return;
    } else if (only === undefined) {
      throw new Error(`${part.damage.message}; -n restores a namespace that verify finds sound`);
    } else if (part.name === only) throw part.damage;
    else if (part.name === undefined) unnamedDamage ??= part.damage;
  }
  if (only === undefined) return;
  const absent: string = `${file} has no namespace ${only}`;
  if (unnamedDamage === undefined) throw refusal('NAMESPACE_NOT_FOUND', absent);
  throw new Error(`${absent} that can be read: ${unnamedDamage.message}`);
}

export async function verify(
  file: string | undefined,
  { dataDir, databaseUrl }: StorageFlags,
): Promise<void> {
  if (file !== undefined) {
    for await (const part of readBackup(bytesOf(file))) reportPart(part);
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
      reportFailure(name, error);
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

function reportPart(part: BackupPart): void {
  if (part.damage !== undefined) return reportFailure(part.name, part.damage);
  try {
    report(part.name, part.arena);
  } catch (error: unknown) {
    reportFailure(part.name, error);
  }
}

function reportFailure(name: string | undefined, error: unknown): void {
  const subject: string = name === undefined ? '' : `${name}: `;
  console.error(`error: ${escapeText(subject + messageOf(error))}`);
  process.exitCode = Exit.Failed;
}

function summaryOf({ lists, tables, usedBytes }: Arena): string {
  return `lists: ${lists.size}, tables: ${tables.size}, bytes: ${usedBytes}`;
}

function bytesOf(file: string): Bytes {
  return { name: file, chunks: REAL_DISK.stream(file) };
}
