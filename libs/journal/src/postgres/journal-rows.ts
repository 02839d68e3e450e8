import { DamageError } from '../errors';
import { FrameReader } from '../format/frame-reader';
import { encodeHead, type Frame, Kind } from '../format/frames';
import { type Database, early } from './database';

/*
 * A commit is one row of pinlist_journal, under the number of its last record. What does not fit is
 * stored before it, in parts in pinlist_overflow, under a random id. The parts count only once the
 * row names that id, so a commit of any size is whole or absent.
 */

export type JournalKey = readonly [namespace: string, history: string];

interface JournalRow {
  readonly sequence: string;
  /** Format 1 set no bound, so `data` may be only the start of this many bytes. */
  readonly bytes: number;
  readonly data: Buffer;
  readonly overflow: string | null;
}

/** The most that is written to a row, or read from one at a time. The driver reads it as one string. */
const ROW_BYTES: number = 4 * 1024 * 1024;
const PAGE_BYTES: number = 2 * 1024 * 1024;
/** Rows have bounds of their own, so no salt is needed to tell a frame from a value. */
const SALT: number = 0;
const IS_COMMIT: string = 'namespace = $1 AND history = $2 AND sequence = $3';

/** The records' frames, cut into the data of the commit's row and then of its parts. */
export function* encodeRows(first: number, patches: readonly Buffer[]): Generator<Buffer, void> {
  let pieces: Buffer[] = [];
  let room: number = ROW_BYTES;
  for (const [index, payload] of patches.entries()) {
    const frame: Frame = { kind: Kind.Patch, sequence: first + index, mark: 0, payload };
    for (let rest of [encodeHead(frame, SALT), payload]) {
      while (rest.length > room) {
        yield Buffer.concat([...pieces, rest.subarray(0, room)]);
        [rest, pieces, room] = [rest.subarray(room), [], ROW_BYTES];
      }
      pieces.push(rest);
      room -= rest.length;
    }
  }
  yield Buffer.concat(pieces);
}

/** Reads a namespace's records in order, and passes on those after `sequence`. */
export class JournalReader {
  bytes: number = 0;

  constructor(
    private readonly database: Database,
    private readonly key: JournalKey,
    /** The number of the last record passed on. */
    public sequence: number,
    private readonly apply: (patch: Buffer) => void,
  ) {}

  async read(format: number): Promise<void> {
    const select = (after: number | string): Promise<JournalRow[]> =>
      early(this.database.query(selectPage(format), [...this.key, after]));
    for (
      let page: Promise<JournalRow[]> = select(this.sequence), rows: JournalRow[];
      (rows = await page).length > 0;
    ) {
      page = select(rows[rows.length - 1].sequence);
      for (const row of rows) await this.readCommit(row);
    }
  }

  private async readCommit(row: JournalRow): Promise<void> {
    const place: string = `row ${row.sequence} of ${this.key[0]} in pinlist_journal`;
    const reader: FrameReader = new FrameReader(place, this.chunksOf(row));
    reader.salt = SALT;
    while (this.sequence < Number(row.sequence)) {
      const { offset } = reader;
      const record: Frame | undefined = await reader.next();
      if (record === undefined) throw new DamageError(place, offset, 'a checksum is wrong');
      if (record.sequence > this.sequence + 1) {
        throw new DamageError(place, offset, `record ${this.sequence + 1} is missing`);
      }
      if (record.sequence > this.sequence) this.apply(record.payload);
      this.sequence = Math.max(this.sequence, record.sequence);
    }
    this.bytes += reader.offset;
  }

  /** It ends early where a row is missing, which the checksums then show. */
  private async *chunksOf(row: JournalRow): AsyncGenerator<Buffer, void> {
    const select = async (text: string, ...values: unknown[]): Promise<Buffer[]> => {
      const all: unknown[] = [...this.key, row.sequence, ...values];
      return (await this.database.query<{ data: Buffer }>(text, all)).map(({ data }) => data);
    };
    yield row.data;
    for (let offset: number = ROW_BYTES; offset < row.bytes; offset += ROW_BYTES) {
      yield* await select(
        `SELECT substr(data, $4, ${ROW_BYTES}) AS data FROM pinlist_journal WHERE ${IS_COMMIT}`,
        offset + 1,
      );
    }
    for (let part: number = 0; row.overflow !== null; part++) {
      const found: Buffer[] = await select(
        `SELECT data FROM pinlist_overflow WHERE ${IS_COMMIT} AND overflow = $4 AND part = $5`,
        row.overflow,
        part,
      );
      if (found.length === 0) return;
      yield* found;
    }
  }
}

function selectPage(format: number): string {
  return `
    SELECT sequence, length(data) AS bytes, substr(data, 1, ${ROW_BYTES}) AS data, overflow FROM (
      SELECT *, sum(length(data)) OVER (ORDER BY sequence) - length(data) AS before FROM (
        SELECT sequence, data, ${format === 1 ? 'NULL AS' : ''} overflow FROM pinlist_journal
        WHERE namespace = $1 AND history = $2 AND sequence > $3 ORDER BY sequence LIMIT 1000
      ) AS next
    ) AS summed WHERE before < ${PAGE_BYTES} ORDER BY sequence`;
}
