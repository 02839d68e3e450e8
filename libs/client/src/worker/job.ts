import { invalid } from '@pinlist/protocol';
import type { Codec } from '../codecs';
import type { RequeueOptions } from '../elements';
import { jsonOf } from '../messages';
import type { Sender } from '../transport/sender';
import type { Handle } from '../types';
import { removeJobs, requeue } from './calls';
import { givenBack, textOf } from './errors';
import type { Lease } from './lease';
import { checkedDelayMs } from './settings';
import type { Job } from './types';

/** @internal What a handler gets. Its own properties are only data, so that it can be copied and logged. */
export class RunningJob<Value> implements Job<Value> {
  readonly handle: Handle;
  value: Value;
  version: bigint;
  readonly table: string | undefined;
  readonly key: string | undefined;
  declare readonly attempts?: number;
  declare readonly lastError?: string;
  readonly #sender: Sender;
  readonly #codec: Codec<Value>;
  readonly #lease: Lease;

  /** Throws if the value does not decode. */
  constructor(sender: Sender, codec: Codec<Value>, lease: Lease) {
    const { handle, value, version, table, key, attempts, lastError } = lease.element;
    this.handle = handle;
    this.value = codec.decode(value as Uint8Array);
    this.version = version;
    this.table = table;
    this.key = key;
    if (attempts !== undefined) this.attempts = attempts;
    if (lastError !== undefined) this.lastError = lastError;
    this.#sender = sender;
    this.#codec = codec;
    this.#lease = lease;
  }

  get list(): string {
    return this.#lease.list;
  }

  update(value: Value): Promise<void> {
    const lease: Lease = this.#lease;
    return this.#inTurn(async () => {
      await lease.followUpdate(() =>
        this.#sender.send(
          'update',
          () => ({
            handle: lease.handle,
            ifVersion: lease.version,
            value: this.#codec.encode(value),
            omitValues: true,
          }),
          ({ element }) => element as { version: bigint },
          lease.settings.callOptions,
        ),
      );
      this.value = value;
    });
  }

  /** It throws, and does not reject, because that is what stops a batch that is being built. */
  ack(batch: object): Promise<void> {
    const lease: Lease = this.#lease;
    const sender: Sender | undefined = (batch as { sender?: Sender } | undefined)?.sender;
    if (sender?.isAtomic !== true) throw invalid('job.ack takes the batch of client.atomic');
    lease.requireHeld();
    const removal: Promise<void> = removeJobs(sender, lease.settings, [lease]);
    lease.followAck(removal);
    return removal;
  }

  /** A bad delay throws, so that it fails the attempt even if the handler does not wait for this. */
  postpone(delayMs: number): Promise<void> {
    return this.#giveBack({ delayMs: checkedDelayMs(delayMs, 'delayMs'), unstarted: true });
  }

  fail(error: unknown): Promise<void> {
    return this.#giveBack({ dead: true, error: textOf(error) });
  }

  toJSON(): object {
    return jsonOf(this);
  }

  #giveBack(how: RequeueOptions): Promise<void> {
    const lease: Lease = this.#lease;
    return this.#inTurn(async () => {
      // Another worker may have the job before the answer is here.
      lease.lose(givenBack(lease.handle));
      await requeue(this.#sender, lease, how);
      lease.end();
    });
  }

  /** Each call needs the version that the one before it leaves. */
  #inTurn(call: () => Promise<void>): Promise<void> {
    const lease: Lease = this.#lease;
    const start = async (): Promise<void> => {
      lease.requireHeld();
      await call();
    };
    const result: Promise<void> = lease.ownCalls?.then(start) ?? start();
    lease.awaitOwn(result);
    return result;
  }
}
