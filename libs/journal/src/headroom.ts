import { refusal } from '@pinlist/protocol';

/** What one namespace's journal has yet to put on the disk. */
export interface Claim {
  /** The size of a snapshot of it. */
  readonly liveBytes: number;
  /** Changes that are made, and not yet in a file. */
  readonly unwrittenBytes: number;
  /** How much of its next snapshot is on the disk. Undefined unless one is being written. */
  readonly snapshotBytes: number | undefined;
}

const MOST_MARGIN_BYTES: number = 64 * 1024 * 1024;
/** More than one batch can add to the journal and to a snapshot together. */
const AMPLE_BYTES: number = 256 * 1024 * 1024;

/** The disk is measured again after this time, or after this much has gone into records. */
const enum Stale {
  AfterMs = 250,
  AfterBytes = 64 * 1024,
}

/**
 * Keeps the journals from filling their disk. Removing data takes room before it gives any back:
 * first for its records, and then for the snapshot that replaces the old files. So that room is
 * kept free, and only writes that add data are refused for lack of it.
 *
 *     | files in use | spare | margin, for records | a snapshot of the largest namespace |
 */
export class Headroom {
  readonly claims: Set<Claim> = new Set();
  readonly marginBytes: number;
  private measuredBytes: number = 0;
  private measuredAtMs: number = -Infinity;
  private recordedBytes: number = 0;
  /** What was spare when data was last refused. */
  private refusedAtBytes: number = -Infinity;

  constructor(
    diskBytes: number,
    private readonly freeBytes: () => number,
  ) {
    this.marginBytes = Math.min(MOST_MARGIN_BYTES, diskBytes / 8);
  }

  /** Negative while the margin is in use. It is cheap, and may be a little out of date. */
  get spareBytes(): number {
    const isStale: boolean =
      this.recordedBytes > Stale.AfterBytes ||
      performance.now() - this.measuredAtMs > Stale.AfterMs;
    return isStale ? this.measure() : this.measuredBytes;
  }

  /** Whether the next batch might take all that is spare. */
  get isTight(): boolean {
    return this.spareBytes < AMPLE_BYTES;
  }

  /** Whether data was refused, and since then none was taken and little room has come back. */
  get isFull(): boolean {
    return this.spareBytes < this.refusedAtBytes + this.marginBytes;
  }

  /** Whether records must wait for a snapshot, or they would take the room that it needs. */
  get isExhausted(): boolean {
    return this.spareBytes < -this.marginBytes / 2;
  }

  /** A journal that holds more dead bytes than this is worth a snapshot, however small it is. */
  get slackBytes(): number {
    return Math.max(this.spareBytes / 2, this.marginBytes / 4);
  }

  /** Room is kept for one snapshot. Any others must fit into what is spare. */
  get fitsAnotherSnapshot(): boolean {
    let bytes: number = 0;
    for (const claim of this.claims) {
      if (claim.snapshotBytes !== undefined) bytes += claim.liveBytes;
    }
    return bytes === 0 || bytes <= this.spareBytes;
  }

  recorded(bytes: number): void {
    this.recordedBytes += bytes;
  }

  /** Throws unless the disk can spare the records of that much new data. */
  require(bytes: number): void {
    const spareBytes: number = this.measure();
    this.refusedAtBytes = spareBytes < bytes ? spareBytes + bytes : -Infinity;
    if (spareBytes >= bytes) return;
    // The measurement counted data that is now undone.
    this.measuredAtMs = -Infinity;
    throw refusal(
      'STORAGE_FAILED',
      'no space left on the disk for more data; what is free is kept for removing data',
    );
  }

  private measure(): number {
    let bytes: number = this.freeBytes() - this.marginBytes;
    let largest: number = 0;
    for (const { liveBytes, unwrittenBytes, snapshotBytes = 0 } of this.claims) {
      bytes += snapshotBytes - unwrittenBytes;
      largest = Math.max(largest, liveBytes);
    }
    this.recordedBytes = 0;
    this.measuredAtMs = performance.now();
    return (this.measuredBytes = bytes - largest);
  }
}
