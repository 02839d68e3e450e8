import { hash } from 'node:crypto';
import type { Arena } from '@pinlist/arena';
import {
  BatchRequest,
  BatchResponse,
  buffersFull,
  decode,
  encode,
  invalid,
  quote,
  refusal,
} from '@pinlist/protocol';
import { Counter } from './counter';
import { Deadlines, type DueEntry, type Entry } from './deadlines';
import { Margin, marginBytes } from './margin';

const enum Window {
  Ms = 10 * 60_000,
  /** When room is short, answers go early, but never one younger than this. */
  LeastMs = 30_000,
  Bytes = 64 * 1024 * 1024,
}

const enum Stored {
  DigestBytes = 16,
  /** An answer can be larger than a value, so it is kept in parts. */
  PartBytes = 512 * 1024,
  /** What a part takes beside its key and data. */
  OverheadBytes = 96,
}

const KEY: RegExp = /^[ -~]{1,255}$/;

/** A request under an idempotency key. */
export interface Attempt {
  readonly key: string;
  readonly digest: Buffer;
}

export function checkedKey(key: string): string {
  if (KEY.test(key)) return key;
  throw invalid('an idempotency key must be 1 to 255 printable ASCII characters');
}

export function attemptOf(key: string, { ops, atomic }: BatchRequest): Attempt {
  const digest: Buffer = hash('sha256', encode(BatchRequest, { ops, atomic }), 'buffer');
  return { key: checkedKey(key), digest: digest.subarray(0, Stored.DigestBytes) };
}

/** Remembers, for each key, a digest of its request and then the answer. */
export class Idempotency {
  readonly deadlines: Deadlines;
  private readonly heldBytes: Counter;

  constructor(private readonly arena: Arena) {
    this.deadlines = new Deadlines(arena, 'answers');
    this.heldBytes = new Counter(arena, 'answer bytes');
  }

  get bytes(): number {
    return this.heldBytes.value;
  }

  /** The answer that this attempt got before. Refuses a key that another request has. */
  recall({ key, digest }: Attempt, answerRoom: number): BatchResponse | undefined {
    const parts: Uint8Array[] = [];
    for (let part: Entry | undefined; (part = this.deadlines.get(keyOf(key, parts.length)));) {
      parts.push(part.data);
    }
    if (parts.length === 0) return undefined;
    const stored: Buffer = Buffer.concat(parts);
    if (!stored.subarray(0, Stored.DigestBytes).equals(digest)) {
      const cause: string = `the idempotency key ${quote(key)} was used for another request`;
      throw refusal('IDEMPOTENCY_KEY_REUSED', cause);
    }
    const answer: Buffer = stored.subarray(Stored.DigestBytes);
    if (answer.length > answerRoom) throw buffersFull();
    return answer.length === 0 ? undefined : decode(BatchResponse, answer);
  }

  /** Call before the request runs. */
  requireRoom(nowMs: number): void {
    const mostBytes: number = Math.min(Window.Bytes, marginBytes(this.arena, Margin.Answers));
    while (this.bytes >= mostBytes) {
      if (this.forgetOneDue(nowMs + Window.Ms - Window.LeastMs)) continue;
      const held: string = `the answers of the last ${Window.LeastMs / 1000} s fill their ${mostBytes} bytes`;
      throw refusal('TOO_MANY', `no room for another idempotency key: ${held}`);
    }
  }

  /** Without an answer, it only holds the key for a request that waits. */
  remember({ key, digest }: Attempt, answer: BatchResponse | undefined, nowMs: number): void {
    const stored: Buffer = Buffer.concat([digest, encode(BatchResponse, answer ?? {})]);
    this.forget(key);
    this.arena.pastLimit(() => {
      for (let part: number = 0; part * Stored.PartBytes < stored.length; part++) {
        const data: Buffer = stored.subarray(
          part * Stored.PartBytes,
          (part + 1) * Stored.PartBytes,
        );
        this.deadlines.set(keyOf(key, part), { deadlineMs: nowMs + Window.Ms, data });
        this.count(key, data, 1);
      }
    });
  }

  forget(key: string, firstPart: number = 0): void {
    for (let part: number = firstPart; ; part++) {
      const entry: Entry | undefined = this.deadlines.delete(keyOf(key, part));
      if (entry === undefined) return;
      this.count(key, entry.data, -1);
    }
  }

  /** Returns whether one was due. A key's first part is always due first. */
  forgetOneDue(nowMs: number): boolean {
    const due: DueEntry | undefined = this.deadlines.takeDue(nowMs);
    if (due === undefined) return false;
    const key: string = due.key.slice(due.key.indexOf(':') + 1);
    this.count(key, due.data, -1);
    this.forget(key, 1);
    return true;
  }

  private count(key: string, data: Uint8Array, sign: 1 | -1): void {
    const bytes: number = Stored.OverheadBytes + key.length + data.length;
    this.arena.pastLimit(() => (this.heldBytes.value += sign * bytes));
  }
}

function keyOf(key: string, part: number): string {
  return `${part}:${key}`;
}
