import { ByteReader } from '../format/byte-reader';
import { FORMAT } from '../format/frames';
import { type Database, early } from './database';
import { deleteRows } from './delete-rows';

/** One snapshot's rows: the namespace, its history, and the snapshot's id. */
export type SnapshotKey = readonly [namespace: string, history: string, snapshot: string];

const CHUNK_BYTES: number = 512 * 1024;
/** The database encodes the next chunks while this process decodes one. */
const CHUNKS_AHEAD: number = 3;
const IS_SNAPSHOT: string = 'namespace = $1 AND history = $2 AND snapshot = $3';
const INSERT: string = `INSERT INTO pinlist_snapshots (namespace, history, snapshot, chunk, data, format)
  VALUES ($1, $2, $3, $4, $5, ${FORMAT})`;

/** Sorts in the order in which snapshots were started. */
export function snapshotId(epoch: number, count: number): string {
  return [epoch, count].map((number) => String(number).padStart(16, '0')).join('');
}

/** Returns the snapshot's size. Nothing refers to the rows yet, so a failure takes them away again. */
export async function insertSnapshot(
  database: Database,
  key: SnapshotKey,
  bytes: AsyncIterable<Buffer>,
): Promise<number> {
  const source: AsyncIterator<Buffer> = bytes[Symbol.asyncIterator]();
  const reader: ByteReader = new ByteReader(source);
  try {
    for (
      let chunk: number = 0, data: Buffer;
      (data = await reader.take(CHUNK_BYTES)).length > 0;
      chunk++
    ) {
      await database.query(INSERT, [...key, chunk, data]);
    }
    return reader.offset;
  } catch (error: unknown) {
    await source.return?.();
    await deleteSnapshot(database, key).catch(() => undefined);
    throw error;
  }
}

export async function deleteSnapshot(database: Database, key: SnapshotKey): Promise<void> {
  await deleteRows(database, 'pinlist_snapshots', IS_SNAPSHOT, key);
}

export async function* selectSnapshot(
  database: Database,
  key: SnapshotKey,
): AsyncGenerator<Buffer, void> {
  const select = (chunk: number): Promise<{ data: Buffer }[]> =>
    early(
      database.query(`SELECT data FROM pinlist_snapshots WHERE ${IS_SNAPSHOT} AND chunk = $4`, [
        ...key,
        chunk,
      ]),
    );
  const ahead: Promise<{ data: Buffer }[]>[] = Array.from({ length: CHUNKS_AHEAD }, (_, chunk) =>
    select(chunk),
  );
  for (let chunk: number = 0; ; chunk++) {
    const rows: { data: Buffer }[] = await ahead[chunk % CHUNKS_AHEAD];
    if (rows.length === 0) return;
    ahead[chunk % CHUNKS_AHEAD] = select(chunk + CHUNKS_AHEAD);
    yield rows[0].data;
  }
}
