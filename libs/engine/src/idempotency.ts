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
import { Margin, marginBytes } from './margin';

const enum Window {
  Ms = 10 * 60_000,
  /** When room is short, answers go early, but never one younger than this. */
  LeastMs = 30_000,
  Bytes = 64 * 1024 * 1024,
}

const DIGEST_BYTES: number = 16;

const KEY: RegExp = /^[ -~]{1,255}$/;

/** A request under an idempotency key. */
export interface KeyedRequest {
  readonly key: string;
  readonly digest: Buffer;
}

function checkedKey(key: string): string {
  if (KEY.test(key)) return key;
  throw invalid('an idempotency key must be 1 to 255 printable ASCII characters');
}

export function keyedRequestOf(key: string, { ops, atomic }: BatchRequest): KeyedRequest {
  const digest: Buffer = hash('sha256', encode(BatchRequest, { ops, atomic }), 'buffer');
  return { key: checkedKey(key), digest: digest.subarray(0, DIGEST_BYTES) };
}

/** Remembers, for each key, a digest of its request and then the answer. */
export class Idempotency {
  constructor(private readonly arena: Arena) {}

  /** The answer that this request got before. Refuses a key that another request has. */
  recall({ key, digest }: KeyedRequest, answerRoom: number): BatchResponse | undefined {
    const stored: Buffer | undefined = this.arena.host.answers.get(key);
    if (stored === undefined) return undefined;
    if (!stored.subarray(0, DIGEST_BYTES).equals(digest)) {
      const cause: string = `the idempotency key ${quote(key)} was used for another request`;
      throw refusal('IDEMPOTENCY_KEY_REUSED', cause);
    }
    const answer: Buffer = stored.subarray(DIGEST_BYTES);
    if (answer.length > answerRoom) throw buffersFull();
    return answer.length === 0 ? undefined : decode(BatchResponse, answer);
  }

  /** Call before the request runs. */
  requireRoom(): void {
    const { answers, nowMs } = this.arena.host;
    const mostBytes: number = Math.min(Window.Bytes, marginBytes(this.arena, Margin.Answers));
    while (answers.bytes >= mostBytes) {
      if (answers.deleteFirstDue(nowMs + Window.Ms - Window.LeastMs)) continue;
      const held: string = `the answers of the last ${Window.LeastMs / 1000} s fill their ${mostBytes} bytes`;
      throw refusal('TOO_MANY', `no room for another idempotency key: ${held}`);
    }
  }

  /** Without an answer, it only holds the key for a request that waits for `waitMs`. */
  remember(
    { key, digest }: KeyedRequest,
    answer: BatchResponse | undefined,
    waitMs: number = 0,
  ): void {
    const { answers, nowMs } = this.arena.host;
    const stored: Buffer = Buffer.concat([digest, encode(BatchResponse, answer ?? {})]);
    this.arena.pastLimit(() => answers.set(key, stored, nowMs + waitMs + Window.Ms));
  }

  forget(key: string): void {
    this.arena.host.answers.delete(checkedKey(key));
  }
}
