import { EncodedMessages } from './encoded-messages';

/** An element as the arena shows it. Each copy may overwrite three bytes past its end. */
export interface ElementSource {
  /** The low and the high half of the handle, and then those of the version. */
  readonly ids: Int32Array;
  readonly valueBytes: number;
  /** Both are 0 unless a table holds the element. */
  readonly tableBytes: number;
  readonly keyBytes: number;
  copyValue(target: DataView, start: number): void;
  copyTable(target: DataView, start: number): void;
  copyKey(target: DataView, start: number): void;
}

/** Of the fields of `Element`. */
const enum Tag {
  Handle = (1 << 3) | 1,
  Value = (2 << 3) | 2,
  Version = (3 << 3) | 1,
  Table = (4 << 3) | 2,
  Key = (5 << 3) | 2,
}

const enum Room {
  ChunkBytes = 256 * 1024,
  /** A tag and a fixed64. */
  IdBytes = 9,
  /** The element's own tag and length, and what a copy may overwrite. */
  SpareBytes = 16,
}

/**
 * Encodes elements straight from the arena, with no object, bigint or buffer for each. It writes
 * into chunks and never writes over what it has handed out.
 */
export class ElementEncoder {
  count: number = 0;
  private chunk: DataView = newChunk(Room.ChunkBytes);
  /** V8 calls out to read a DataView's own length. */
  private chunkBytes: number = Room.ChunkBytes;
  private start: number = 0;
  private end: number = 0;

  /** Forgets what was added since the last `finish`. */
  begin(): void {
    this.count = 0;
    this.end = this.start;
  }

  add(source: ElementSource, withValue: boolean): void {
    const { ids, valueBytes, tableBytes, keyBytes } = source;
    const length: number =
      2 * Room.IdBytes +
      (withValue ? fieldBytes(valueBytes) : 0) +
      (keyBytes === 0 ? 0 : fieldBytes(tableBytes) + fieldBytes(keyBytes));
    if (this.end + length + Room.SpareBytes > this.chunkBytes) this.makeRoom(length);
    const { chunk } = this;
    let at: number = writeHead(chunk, this.end, 0, length);
    at = writeId(chunk, at, Tag.Handle, ids[0], ids[1]);
    if (withValue) {
      at = writeHead(chunk, at, Tag.Value, valueBytes);
      source.copyValue(chunk, at);
      at += valueBytes;
    }
    at = writeId(chunk, at, Tag.Version, ids[2], ids[3]);
    if (keyBytes > 0) {
      at = writeHead(chunk, at, Tag.Table, tableBytes);
      source.copyTable(chunk, at);
      at = writeHead(chunk, at + tableBytes, Tag.Key, keyBytes);
      source.copyKey(chunk, at);
      at += keyBytes;
    }
    this.end = at;
    this.count++;
  }

  finish(): EncodedMessages {
    const elements: EncodedMessages = new EncodedMessages(
      this.chunk,
      this.start,
      this.end,
      this.count,
    );
    this.start = this.end;
    return elements;
  }

  /** Goes on in a new chunk. A chunk lives as long as any answer that points into it. */
  private makeRoom(length: number): void {
    const written: Uint8Array = new Uint8Array(
      this.chunk.buffer,
      this.start,
      this.end - this.start,
    );
    this.chunkBytes = Math.max(Room.ChunkBytes, 2 * written.length + length + Room.SpareBytes);
    this.chunk = newChunk(this.chunkBytes);
    new Uint8Array(this.chunk.buffer).set(written);
    this.start = 0;
    this.end = written.length;
  }
}

function newChunk(bytes: number): DataView {
  return new DataView(Buffer.allocUnsafeSlow(bytes).buffer);
}

/** With its tag and its length. */
function fieldBytes(length: number): number {
  return 2 + length + (length < 0x80 ? 0 : Math.floor((31 - Math.clz32(length)) / 7));
}

/** This and `writeId` return where they have ended. */
function writeHead(chunk: DataView, start: number, tag: number, length: number): number {
  let at: number = start;
  let rest: number = length;
  chunk.setUint8(at++, tag);
  for (; rest >= 0x80; rest >>>= 7) chunk.setUint8(at++, rest | 0x80);
  chunk.setUint8(at++, rest);
  return at;
}

function writeId(chunk: DataView, start: number, tag: number, low: number, high: number): number {
  chunk.setUint8(start, tag);
  chunk.setInt32(start + 1, low, true);
  chunk.setInt32(start + 5, high, true);
  return start + Room.IdBytes;
}
