import {
  BatchRequest,
  BatchWriter,
  encode,
  type Init,
  type Operation,
  OPERATIONS,
  type PinlistError,
  type WaitingOp,
} from '@pinlist/protocol';
import { Batch, type Entry } from './batch';
import type { Connection } from './connection';
import { onAbort } from './on-abort';
import { aborted, asRefusal, closed, type SendOptions } from './sender';
import type { UnaryCalls } from './unary';

/** How long an abort waits for a server that is connected but silent. */
const WITHDRAWAL_MS: number = 2000;

interface Answer {
  readonly elements: readonly unknown[];
}

/**
 * @internal The Pops and cursor reads that wait. Cancelling one would lose an element whose answer is
 * on its way, so it is withdrawn: sent again under its idempotency key, in a batch, where it cannot
 * wait. The key has one answer: either what the call has taken, or nothing, and then it never takes anything.
 */
export class Waits {
  private readonly interruptions: Set<(reason: PinlistError) => void> = new Set();

  constructor(
    private readonly connection: Connection,
    private readonly unary: UnaryCalls,
    /** Sends a batch after all calls so far. */
    private readonly send: (batch: Batch) => void,
  ) {}

  wait(op: Init<WaitingOp>, options: SendOptions = {}): Promise<unknown> {
    const operation: Operation = OPERATIONS[op.case];
    // The caller can get the answer by repeating its own key, which a withdrawal would use up.
    if (options.idempotencyKey !== undefined) {
      return this.unary.call(operation, op.value, options, op.value.waitMs);
    }
    const { signal, timeoutMs, isSeenThrough = false } = options;
    const key: string = this.connection.newKey();
    const cancel: AbortController = new AbortController();
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.interruptions.delete(interrupt);
        unwatch?.();
      };
      const interrupt = (reason: PinlistError): void => {
        leave();
        this.withdraw(op, key, {
          read: (response: Answer) => response,
          resolve: (response: Answer) =>
            response.elements.length > 0 ? resolve(response) : reject(reason),
          reject: () => reject(reason),
          options: { timeoutMs: isSeenThrough ? timeoutMs : WITHDRAWAL_MS },
          end: 0,
        });
        cancel.abort();
      };
      // Under a key that was forgotten, a withdrawal would be a second call.
      const onSpent = (): void => {
        leave();
        if (!cancel.signal.aborted) this.connection.spentKeys.push(key);
      };
      const unwatch: (() => void) | undefined =
        signal && onAbort(signal, () => interrupt(aborted(signal)));
      this.interruptions.add(interrupt);
      this.unary
        .call(operation, op.value, { timeoutMs, signal: cancel.signal }, op.value.waitMs, {
          key,
          onSpent,
        })
        .then(resolve, (error: unknown) => cancel.signal.aborted || reject(asRefusal(error)))
        .finally(leave);
    });
  }

  withdrawAll(): void {
    for (const interrupt of this.interruptions) interrupt(closed());
  }

  private withdraw(op: Init<WaitingOp>, idempotencyKey: string, entry: Entry): void {
    const writer: BatchWriter = new BatchWriter();
    try {
      writer.add(op);
    } catch (error: unknown) {
      return entry.reject(error);
    }
    const bytes: Buffer = Buffer.concat([
      writer.finish(),
      encode(BatchRequest, { idempotencyKey }),
    ]);
    const batch: Batch = new Batch(bytes, [entry], undefined, false);
    batch.isRetried = false;
    this.send(batch);
  }
}
