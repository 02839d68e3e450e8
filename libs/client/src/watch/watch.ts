import type { Client, ClientReadableStream, StatusObject } from '@grpc/grpc-js';
import {
  asIs,
  encode,
  invalid,
  OPERATIONS,
  type PinlistError,
  WatchRequest,
  WatchResponse,
} from '@pinlist/protocol';
import { KnownOptions } from '../known-options';
import { Batcher } from '../transport/batcher';
import type { Connection } from '../transport/connection';
import { onAbort } from '../transport/on-abort';
import { asRefusal, closed, decodeAnswer, type Sender, timedOut } from '../transport/sender';
import { LONGEST_TIMEOUT_MS } from '../transport/timeouts';
import type { View, WatchOptions } from './types';
import { viewsAfter, type Watched } from './views';

/** However long an outage lasts, the pauses between tries are those of one that is this old. */
const SLOWEST_RETRY_AGE_MS: number = 1000;

const NO_VALUE: Watched['codec'] = { encode: () => new Uint8Array(), decode: () => undefined };

const WATCH: KnownOptions<WatchOptions> = new KnownOptions('watch', {
  limit: true,
  offset: true,
  reverse: true,
  omitValues: true,
  signal: true,
  onDisconnect: true,
});

/** @internal Yields the views of `lists`, and again whenever they have changed. */
export async function* watch(
  sender: Sender,
  lists: readonly Watched[],
  options: WatchOptions,
): AsyncGenerator<View<unknown>[], void, undefined> {
  if (!(sender instanceof Batcher)) throw invalid('watch cannot be part of an atomic batch');
  WATCH.require(options);
  const { connection } = sender;
  const { signal, omitValues } = options;
  if (connection.isClosing) throw closed();
  if (signal?.aborted === true) return;
  const subscription: Subscription = new Subscription(
    connection,
    omitValues === true ? lists.map(({ name }) => ({ name, codec: NO_VALUE })) : lists,
    options,
  );
  try {
    for (let views: View<unknown>[] | undefined; (views = await subscription.next());) yield views;
  } finally {
    subscription.end();
  }
}

/**
 * One Watch stream after another. It reads each message as it comes and keeps only the newest views,
 * so a slow loop skips states instead of falling behind.
 */
class Subscription {
  private readonly request: Buffer;
  private readonly cleanups: (() => void)[] = [];
  private readonly firstViewTimer: NodeJS.Timeout | undefined;
  private stream: ClientReadableStream<Buffer> | undefined;
  private retryTimer: NodeJS.Timeout | undefined;
  private outage: { readonly sinceMs: number; readonly error: PinlistError } | undefined;
  private views: View<unknown>[] = [];
  private hasNews: boolean = false;
  private ending: { readonly error: PinlistError | undefined } | undefined;
  private wake: () => void = () => undefined;

  constructor(
    private readonly connection: Connection,
    private readonly lists: readonly Watched[],
    private readonly options: WatchOptions,
  ) {
    const { limit, offset, reverse, omitValues, signal } = options;
    const { timeoutMs } = connection;
    const names: string[] = lists.map(({ name }) => name);
    this.request = encode(WatchRequest, { lists: names, limit, offset, reverse, omitValues });
    if (signal !== undefined) this.cleanups.push(onAbort(signal, () => this.end()));
    this.cleanups.push(onAbort(connection.closure.signal, () => this.end(closed())));
    if (timeoutMs <= LONGEST_TIMEOUT_MS) {
      const giveUp = (): void => this.end(timedOut(timeoutMs, this.outage?.error));
      this.firstViewTimer = setTimeout(giveUp, timeoutMs);
    }
    this.open();
  }

  /** Waits for views that it has not given yet. Undefined after an end without an error. */
  async next(): Promise<View<unknown>[] | undefined> {
    if (!this.hasNews && this.ending === undefined) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    if (this.ending?.error !== undefined) throw this.ending.error;
    this.hasNews = false;
    return this.ending === undefined ? [...this.views] : undefined;
  }

  end(error?: PinlistError): void {
    this.ending ??= { error };
    clearTimeout(this.firstViewTimer);
    clearTimeout(this.retryTimer);
    for (const cleanup of this.cleanups.splice(0)) cleanup();
    this.stream?.cancel();
    this.stream = undefined;
    this.wake();
  }

  private open(): void {
    const { connection } = this;
    const channel: Client = connection.channel;
    const stream: ClientReadableStream<Buffer> = channel.makeServerStreamRequest(
      OPERATIONS.watch.path,
      asIs,
      asIs,
      this.request,
      connection.metadata(),
    );
    const handle = (step: () => void): void => {
      try {
        if (this.stream === stream) step();
      } catch (error: unknown) {
        this.end(asRefusal(error));
      }
    };
    this.stream = stream
      .on('data', (bytes: Buffer) => handle(() => this.receive(bytes)))
      .on('error', () => undefined)
      .on('status', (status: StatusObject) =>
        handle(() => this.reopenAfter(connection.failureOn(channel, status))),
      );
  }

  private receive(bytes: Buffer): void {
    this.views = viewsAfter(decodeAnswer(WatchResponse, bytes), this.views, this.lists);
    this.hasNews = true;
    this.outage = undefined;
    clearTimeout(this.firstViewTimer);
    this.wake();
  }

  /** A watch that has worked once is tried again for ever. */
  private reopenAfter(error: PinlistError): void {
    const nowMs: number = performance.now();
    const isFirstFailure: boolean = this.outage === undefined;
    const hasWorked: boolean = this.views.length > 0;
    const sinceMs: number = this.outage?.sinceMs ?? nowMs;
    const delayMs: number | undefined = this.connection.retryDelayMs(
      error,
      hasWorked ? Math.max(sinceMs, nowMs - SLOWEST_RETRY_AGE_MS) : sinceMs,
    );
    if (delayMs === undefined) throw error;
    this.stream = undefined;
    this.outage = { sinceMs, error };
    this.retryTimer = setTimeout(() => this.open(), delayMs);
    if (isFirstFailure && hasWorked) this.options.onDisconnect?.(error);
  }
}
