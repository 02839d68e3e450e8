import type { Bytes } from './format/archive';
import type { Headroom } from './headroom';

/** Where namespaces are kept. */
export interface Storage {
  names(): Promise<string[]>;
  /**
   * Makes a namespace from its first snapshot, whole or not at all. One of that name must not
   * exist, unless `replace` is set.
   */
  create(name: string, snapshot: AsyncIterable<Buffer>, replace: boolean): Promise<void>;
  /** It must not be open. */
  remove(name: string): Promise<void>;
  /** Reads and changes nothing yet. */
  open(name: string): Store;
  close(): Promise<void>;
}

/** The end of a journal that was not written whole, and so was never acknowledged as synced. */
export interface TornTail {
  readonly file: string;
  readonly offset: number;
  readonly bytes: number;
}

export interface Replayed {
  /** The number of the last record. */
  readonly sequence: number;
  readonly tornTail?: TornTail;
}

/**
 * One namespace's snapshot, and its journal of records numbered from 1. One `append` or `sync` runs
 * at a time. One that fails takes back the records that it concerned, before any later call, or
 * else rejects with `OUTCOME_UNKNOWN`.
 */
export interface Store {
  /** The snapshot and the records that it still needs. */
  readonly storedBytes: number;
  /** Of the disk that it shares with other stores, if that can be measured. */
  readonly headroom?: Headroom;
  readSnapshot(): Bytes;
  /** Passes on each record after `after`. Those up to `through` must exist. Changes nothing. */
  replay(after: number, through: number, apply: (patch: Buffer) => void): Promise<Replayed>;
  /** Call after `replay` and before any write. Cuts a torn tail off, and syncs the rest. */
  resume(): Promise<void>;
  /** The records then outlast the process. */
  append(first: number, patches: readonly Buffer[]): Promise<void>;
  /** The records then outlast the machine. */
  sync(): Promise<void>;
  /** Whole or not at all. Then drops the records up to `after`. Appends go on beside it. */
  replaceSnapshot(snapshot: AsyncIterable<Buffer>, after: number): Promise<void>;
  /** Marks a clean stop, once all records through `last` are synced. */
  seal(last: number): Promise<void>;
  /** Rejects while a failed record may still be stored, and can be called again. */
  close(): Promise<void>;
}
