import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, ClientUnaryCall, Metadata } from '@grpc/grpc-js';
import { asIs, encode, type Init, type Operation, type PinlistError } from '@pinlist/protocol';
import type { CallOptions } from '../types';
import type { Connection } from './connection';
import { onAbort } from './on-abort';
import { aborted, asRefusal, closed, decodeAnswer, timedOut } from './sender';
import { deadlineAfter } from './timeouts';
import { activeTrace, type Trace } from './trace';

/** @internal An idempotency key that the client made. */
export interface OwnKey {
  readonly key: string;
  /** The call was sent once, and answered. */
  onSpent(): void;
}

/** @internal The calls that cannot be part of a batch: a Pop that waits, and those on namespaces. */
export class UnaryCalls {
  private readonly open: Set<ClientUnaryCall> = new Set();
  private promptCalls: number = 0;

  constructor(private readonly connection: Connection) {}

  /** Whether a call is under way that does not wait for an element. */
  get isBusy(): boolean {
    return this.promptCalls > 0;
  }

  async call<Request, Response>(
    operation: Operation<Request, Response>,
    request: Init<Request>,
    options: CallOptions = {},
    waitMs: number = 0,
    ownKey?: OwnKey,
  ): Promise<Response> {
    if (this.connection.isClosing) throw closed();
    if (waitMs === 0) this.promptCalls++;
    try {
      return await this.retrying(operation, request, options, waitMs, ownKey);
    } catch (error: unknown) {
      throw asRefusal(error);
    } finally {
      if (waitMs === 0) this.promptCalls--;
    }
  }

  cancelAll(): void {
    for (const call of this.open) call.cancel();
  }

  private async retrying<Request, Response>(
    operation: Operation<Request, Response>,
    request: Init<Request>,
    options: CallOptions,
    waitMs: number,
    ownKey: OwnKey | undefined,
  ): Promise<Response> {
    const { connection } = this;
    const bytes: Buffer = encode(operation.request, request);
    const metadata: Metadata = connection.metadata();
    const key: string | undefined = options.idempotencyKey ?? ownKey?.key;
    if (key !== undefined) metadata.set('idempotency-key', key);
    const trace: Trace | undefined = activeTrace();
    if (trace !== undefined) metadata.set('traceparent', trace.traceparent);
    if (trace?.tracestate !== undefined) metadata.set('tracestate', trace.tracestate);
    const timeoutMs: number = (options.timeoutMs ?? connection.timeoutMs) + waitMs;
    let deadline: number = deadlineAfter(timeoutMs);
    let failingSinceMs: number | undefined;
    for (let lastError: PinlistError | undefined; Date.now() < deadline;) {
      try {
        const answer: Buffer = await this.attempt(
          operation.path,
          bytes,
          metadata,
          deadline,
          options.signal,
        );
        if (lastError === undefined) ownKey?.onSpent();
        return decodeAnswer(operation.response, answer);
      } catch (thrown: unknown) {
        const error: PinlistError = thrown as PinlistError;
        if (error.code === 'DEADLINE_EXCEEDED') throw timedOut(timeoutMs, lastError);
        // Under one key the request cannot change, so the server starts the whole wait anew.
        if (waitMs > 0 && lastError === undefined) deadline = deadlineAfter(timeoutMs);
        const delayMs: number | undefined = connection.retryDelayMs(
          error,
          (failingSinceMs ??= performance.now()),
        );
        // A repeat could delete a namespace that someone has just made again.
        if (operation.name === 'deleteNamespace') throw error;
        if (delayMs === undefined || Date.now() + delayMs >= deadline) throw error;
        lastError = error;
        await sleep(delayMs);
      }
    }
    throw timedOut(timeoutMs, undefined);
  }

  private attempt(
    path: string,
    bytes: Buffer,
    metadata: Metadata,
    deadline: number,
    signal: AbortSignal | undefined,
  ): Promise<Buffer> {
    const { connection } = this;
    const channel: Client = connection.channel;
    const interruption = (): PinlistError | undefined => {
      if (signal?.aborted === true) return aborted(signal);
      return connection.isClosed ? closed() : undefined;
    };
    return new Promise((resolve, reject) => {
      const early: PinlistError | undefined = interruption();
      if (early !== undefined) return reject(early);
      const call: ClientUnaryCall = channel.makeUnaryRequest(
        path,
        asIs,
        asIs,
        bytes,
        metadata,
        { deadline },
        (status, answer) => {
          this.open.delete(call);
          unwatch?.();
          if (status === null) resolve(answer as Buffer);
          else reject(interruption() ?? connection.failureOn(channel, status));
        },
      );
      this.open.add(call);
      const unwatch: (() => void) | undefined = signal && onAbort(signal, () => call.cancel());
    });
  }
}
