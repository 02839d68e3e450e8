import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Access,
  BatchRequest,
  type BatchResponse,
  BatchWriter,
  encode,
  errorOf,
  type Failure,
  failureOf,
  type Init,
  Limit,
  type Op,
  OPERATIONS,
  type OpName,
  type RequestOf,
  requestTooLarge,
  type ResponseOf,
  type Result,
  type WaitingOp,
} from '@pinlist/protocol';
import { Batch, type Entry } from './batch';
import type { Connection } from './connection';
import { HeldJobs } from './held-jobs';
import { Pipeline } from './pipeline';
import {
  aborted,
  asRefusal,
  closed,
  fulfil,
  type Sender,
  type SendOptions,
  unreadable,
} from './sender';
import { activeTrace, anonymousTrace, type Trace } from './trace';
import { UnaryCalls } from './unary';
import { Waits } from './waits';

/** A batch goes once it has this much, so that the server works while the next one fills. */
const enum Full {
  Ops = 128,
  Bytes = 256 * 1024,
  SpentKeys = 1000,
}

/** A batch that is sent once, and refused as a whole with one of these, has not run. */
const SPLITTABLE: readonly string[] = [
  'INVALID_ARGUMENT',
  'RESOURCE_EXHAUSTED',
  'PERMISSION_DENIED',
];
/** A Pop that waits cannot carry spent keys, so this many go in a batch of their own. */
const FORGET_AFTER_WAITS: number = 16;
/** The server forgets a key by itself in the end, so this is worth no long wait. */
const FORGET_MS: number = 500;

/** @internal Gathers the calls of one turn of the event loop into batches. */
export class Batcher implements Sender {
  readonly isAtomic: boolean = false;
  readonly held: HeldJobs = new HeldJobs();
  readonly unary: UnaryCalls;
  private readonly waits: Waits;
  private readonly pipeline: Pipeline;
  private readonly writer: BatchWriter = new BatchWriter();
  private entries: Entry[] = [];
  private changesAnything: boolean = false;
  /** That of the latest entry. */
  private trace: Trace | undefined;
  private mixesTraces: boolean = false;
  private isScheduled: boolean = false;

  constructor(readonly connection: Connection) {
    this.unary = new UnaryCalls(connection);
    this.waits = new Waits(connection, this.unary, (batch) => {
      this.flush();
      this.pipeline.send(batch);
    });
    this.pipeline = new Pipeline(connection, {
      answered: (batch, response) => this.answer(batch, response),
      idle: () => void this.forgetSpentKeys(),
    });
  }

  get isClosing(): boolean {
    return this.connection.isClosing;
  }

  send<Name extends OpName, Value>(
    name: Name,
    request: () => Init<RequestOf<Name>>,
    read: (response: ResponseOf<Name>) => Value,
    options: SendOptions | undefined,
  ): Promise<Value> {
    return new Promise<Value>((resolve, reject) => {
      try {
        if (this.refuses(options)) throw closed();
        if (options?.signal?.aborted === true) throw aborted(options.signal);
        const op: Init<Op> = { case: name, value: request() } as Init<Op>;
        if ((op.case === 'pop' || op.case === 'readCursor') && (op.value.waitMs ?? 0) > 0) {
          return void this.wait(op, options).then(
            (response) => fulfil({ read, resolve, reject }, response),
            reject,
          );
        }
        const isAlone: boolean = options?.idempotencyKey !== undefined;
        if (isAlone) this.flush();
        this.continueTrace(activeTrace());
        this.writer.add(op);
        this.entries.push({ read, resolve, reject, options, end: this.writer.bytes });
        this.added(OPERATIONS[name].access, isAlone);
      } catch (error: unknown) {
        reject(asRefusal(error));
      }
    });
  }

  /** Sends ops that were encoded elsewhere as one batch, after all calls so far. */
  sendAtomic(ops: Buffer, entries: Entry[], options: SendOptions | undefined): void {
    if (this.refuses(options)) return entries.forEach(({ reject }) => reject(closed()));
    this.flush();
    const { idempotencyKey } = options ?? {};
    this.dispatch(ops, entries, { atomic: true, idempotencyKey }, true, activeTrace());
  }

  /** Lets the calls that are under way finish, except those that wait for an element. */
  async close(): Promise<void> {
    this.connection.isClosing = true;
    this.flush();
    this.waits.withdrawAll();
    await this.barrier();
    await this.forgetSpentKeys();
    this.connection.close();
    this.unary.cancelAll();
    this.pipeline.close();
  }

  private refuses(options: SendOptions | undefined): boolean {
    return this.connection.isClosing && options?.isSeenThrough !== true;
  }

  private wait(op: Init<WaitingOp>, options: SendOptions | undefined): Promise<unknown> {
    this.flush();
    if (this.connection.spentKeys.length >= FORGET_AFTER_WAITS) void this.forgetSpentKeys();
    return this.waits.wait(op, options);
  }

  /** A batch has one parent span, so calls under different spans share one only if none is sampled. */
  private continueTrace(trace: Trace | undefined): void {
    if (trace !== this.trace && this.entries.length > 0) {
      if (trace?.isSampled === false && this.trace?.isSampled === false) this.mixesTraces = true;
      else this.flush();
    }
    this.trace = trace;
  }

  private added(access: Access, isAlone: boolean): void {
    this.changesAnything ||= access !== 'read';
    if (isAlone || this.entries.length >= Full.Ops || this.writer.bytes >= Full.Bytes) {
      return this.flush();
    }
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.flush();
    });
  }

  private flush(): void {
    const { entries, changesAnything } = this;
    if (entries.length === 0) return;
    const trace: Trace | undefined = this.mixesTraces ? anonymousTrace() : this.trace;
    this.entries = [];
    this.mixesTraces = false;
    this.changesAnything = false;
    const { idempotencyKey } = entries[0].options ?? {};
    this.dispatch(this.writer.finish(), entries, { idempotencyKey }, changesAnything, trace);
  }

  /** A batch that changes anything gets a key, as it may be sent again. */
  private dispatch(
    ops: Buffer,
    entries: Entry[],
    fields: Init<BatchRequest>,
    changesAnything: boolean,
    trace: Trace | undefined,
  ): void {
    const { connection } = this;
    const key: string | undefined =
      changesAnything && fields.idempotencyKey === undefined ? connection.newKey() : undefined;
    const forgetKeys: string[] = changesAnything
      ? connection.spentKeys.splice(0, Full.SpentKeys)
      : [];
    const rest: Buffer = encode(BatchRequest, {
      idempotencyKey: fields.idempotencyKey ?? key,
      atomic: fields.atomic,
      forgetKeys,
      traceparent: trace?.traceparent,
      tracestate: trace?.tracestate,
    });
    const isShared: boolean = entries.length > 1 && fields.atomic !== true;
    const batch: Batch = new Batch(Buffer.concat([ops, rest]), entries, key, isShared, trace);
    if (batch.bytes.length <= Limit.MessageBytes) this.pipeline.send(batch);
    else this.answer(batch, { results: [], error: failureOf(requestTooLarge()) });
  }

  private answer(batch: Batch, { results, error }: BatchResponse): void {
    if (batch.key !== undefined && batch.attempts === 1) this.connection.spentKeys.push(batch.key);
    batch.entries.forEach((entry, index) => {
      const result: Result | undefined = results.at(index);
      const failure: Failure | undefined =
        error ?? (result?.case === 'error' ? result.value : undefined);
      if (failure === undefined) {
        if (result?.case === undefined) return entry.reject(unreadable('it has no result'));
        return fulfil(entry, result.value);
      }
      // It changed nothing, and may have failed only because of the ops beside it.
      const isSuspect: boolean =
        error === undefined
          ? failure.reason === 'TOO_LARGE' || failure.detail === ''
          : batch.attempts <= 1 && SPLITTABLE.includes(error.code);
      const alone: Buffer | undefined =
        batch.isShared && isSuspect ? batch.cutOut(index) : undefined;
      if (alone === undefined) entry.reject(errorOf(failure));
      else {
        this.dispatch(
          alone,
          [{ ...entry, end: alone.length }],
          {},
          batch.key !== undefined,
          batch.trace,
        );
      }
    });
  }

  /** Resolves, however they end, after the calls that are under way. */
  private async barrier(): Promise<void> {
    while (this.entries.length > 0 || this.pipeline.isBusy || this.unary.isBusy) await sleep(5);
  }

  private async forgetSpentKeys(): Promise<void> {
    const forgetKeys: string[] = this.connection.spentKeys.splice(0, Full.SpentKeys);
    if (forgetKeys.length === 0) return;
    await new Promise((settle) => {
      const entry: Entry = {
        read: () => undefined,
        resolve: settle,
        reject: settle,
        options: { timeoutMs: FORGET_MS },
        end: 0,
      };
      this.pipeline.send(
        new Batch(encode(BatchRequest, { forgetKeys }), [entry], undefined, false),
      );
    });
  }
}
