import { Injectable } from '@nestjs/common';
import { type Attributes, type Span, SpanStatusCode } from '@opentelemetry/api';
import {
  type BatchRequest,
  type Code,
  isInsight,
  isNamespaceName,
  type Operation,
  type PinlistError,
  type SlowRequest,
} from '@pinlist/protocol';
import { type Arrival, type Call, type Headers, namespaceOf } from '../calls/call';
import { Settings } from '../config/settings';
import { blame, type Target, targetOf } from './blame';
import type { Ledger } from './ledger';
import { Log } from './log';
import { OpMeter } from './op-meter';
import { RequestMetrics } from './request-metrics';
import { attributesAtEnd, factsAtStart } from './span-conventions';
import type { Tally } from './tally';
import { Tracing } from './tracing';

/**
 * A refusal that has reached the metrics, the log and the trace. The transports can send no other,
 * and only `Observation.fail` makes one.
 */
export type Reported = PinlistError & { readonly __brand: 'Reported' };

/** A request is a warning if it is refused with such a code, which an operator can do something about. */
const WORRYING: readonly Code[] = ['RESOURCE_EXHAUSTED', 'UNAVAILABLE', 'UNAUTHENTICATED'];
const TRACEPARENT: RegExp = /^[0-9a-f]{2}-([0-9a-f]{32})-/;

/** The one exit: every request ends here, whether it was served, forwarded, refused or cut off. */
@Injectable()
export class Observer {
  constructor(
    readonly metrics: RequestMetrics,
    readonly tracing: Tracing,
    readonly log: Log,
    readonly settings: Settings,
  ) {}

  /** The caller must end it once, with `succeed` or `fail`. */
  begin(call: Call<unknown>): Observation {
    return new Observation(this, call);
  }

  /** For a request that is answered without being dispatched. */
  serve(arrival: Arrival): void {
    new Observation(this, arrival).succeed(undefined);
  }

  /** For a request that is refused before it is dispatched. */
  refuse(arrival: Arrival, thrown: unknown): Reported {
    return new Observation(this, arrival).fail(thrown);
  }
}

/** One request's metrics, spans and log line. None holds a value, a key, a token or an error's detail. */
export class Observation<Source extends Arrival = Call<unknown>> {
  /** Once it is decoded. */
  batch: BatchRequest | undefined;
  private readonly arrivedAtMs: number = performance.now();
  private startedAtMs: number = this.arrivedAtMs;
  private startedSpan: Span | undefined;
  private opMeter: OpMeter | undefined;
  private refusal: PinlistError | undefined;
  private enteredEngineAtMs: number = 0;
  private engineMs: number = 0;
  private journalFromMs: number | undefined;
  /** Of a slow request: the ops that took its time. */
  private culprit: Target | undefined;

  constructor(
    private readonly observer: Observer,
    readonly call: Source,
  ) {}

  get isTraced(): boolean {
    return this.observer.tracing.isOn;
  }

  /** It starts at its first use, as a batch may name its parent, and is dated back to the arrival. */
  get span(): Span | undefined {
    if (!this.isTraced) return undefined;
    const { tracing } = this.observer;
    this.startedSpan ??= tracing.startRequest(
      factsAtStart(this.call),
      this.parent,
      this.arrivedAtMs,
    );
    return this.startedSpan;
  }

  /** The batch is about to run. Returns the meter for its ops. */
  enterEngine(ledger: Ledger): OpMeter {
    this.opMeter = new OpMeter(ledger, this.call.transport, (this.batch?.ops.length ?? 0) > 1);
    this.enteredEngineAtMs = performance.now();
    return this.opMeter;
  }

  leaveEngine(): void {
    this.engineMs = performance.now() - this.enteredEngineAtMs;
  }

  /** This is the last thing that a request waits for. */
  awaitJournal(stored: Promise<void>): Promise<void> {
    this.journalFromMs = performance.now();
    return this.during('wait for the journal', stored);
  }

  /** Gives the wait a span of its own. */
  during<Result>(name: string, wait: Promise<Result>): Promise<Result> {
    const { span } = this;
    const child: Span | undefined = span && this.observer.tracing.startChild(name, span);
    return child === undefined ? wait : wait.finally(() => child.end());
  }

  /** A wait that the caller asked for is no part of the latency. */
  idle<Result>(wait: Promise<Result>, name: string = 'wait for an element'): Promise<Result> {
    return this.during(name, wait).finally(() => {
      this.startedAtMs = performance.now();
      this.engineMs = 0;
    });
  }

  succeed<Answer>(answer: Answer): Answer {
    this.end();
    return answer;
  }

  /** Returns what the client is told. */
  fail(thrown: unknown): Reported {
    this.refusal = this.observer.log.toRefusal(thrown, () => this.logFields());
    this.end();
    return this.refusal as Reported;
  }

  /** A Pipeline's metadata is for all its batches, so a batch's own context comes first. */
  private get parent(): Headers {
    const { call, batch } = this;
    if (batch?.traceparent === undefined || call.operation?.requestStream !== true) return call;
    return {
      header: (name) => (name === 'traceparent' || name === 'tracestate' ? batch[name] : undefined),
    };
  }

  private get traceId(): string | undefined {
    const given: string = this.parent.header('traceparent') ?? '';
    return this.span?.spanContext().traceId ?? TRACEPARENT.exec(given)?.[1];
  }

  private end(): void {
    const { observer, call, span } = this;
    const { log } = observer;
    const endedAtMs: number = performance.now();
    const ms: number = endedAtMs - this.startedAtMs;
    const ledger: Ledger | undefined = isInLedger(call.operation)
      ? observer.metrics.findLedger(namespaceOf(call))
      : undefined;
    this.count(ledger, ms);

    const worstCode: Code = this.refusal?.code ?? this.opMeter?.lastFailure?.code ?? 'OK';
    const isWorrying: boolean = worstCode !== 'OK' && WORRYING.includes(worstCode);
    if (ms >= observer.settings.slowRequest) {
      this.reportSlow(ledger, ms, endedAtMs - (this.journalFromMs ?? endedAtMs));
    } else if (isWorrying && log.isDue('a refused request')) {
      log.warn({ ...this.logFields(), ms }, 'a refused request');
    } else if (log.showsDebug) {
      log.debug({ ...this.logFields(), ms }, 'a request');
    }

    if (span?.isRecording() !== true) return;
    const attributes: Attributes = attributesAtEnd(call, this.refusal);
    for (const [name, fact] of Object.entries(this.facts())) attributes[`pinlist.${name}`] = fact;
    span.setAttributes(attributes);
    if (attributes['error.type'] !== undefined) span.setStatus({ code: SpanStatusCode.ERROR });
    span.end();
  }

  private count(ledger: Ledger | undefined, ms: number): void {
    const { call, refusal } = this;
    const { requests } = ledger ?? this.observer.metrics;
    const tally: Tally = requests.of(call.operation?.name ?? 'other', call.transport);
    tally.time(ms);
    if (refusal === undefined) return tally.succeed();
    tally.fail(refusal.code);
    // The meter has counted the refusal of an op, which may be that of its request too.
    if (refusal.reason !== this.opMeter?.lastFailure?.reason) ledger?.countRefusal(refusal.reason);
  }

  private reportSlow(ledger: Ledger | undefined, ms: number, journalMs: number): void {
    const { call, engineMs, batch } = this;
    const { log } = this.observer;
    // A node that only forwards a batch cannot know which of its ops was slow.
    const isKnown: boolean = this.opMeter !== undefined || batch?.ops.length === 1;
    this.culprit = blame(isKnown ? (batch?.ops ?? []) : [], engineMs, this.opMeter?.bulkyMs);
    const entry: SlowRequest = {
      ...this.culprit,
      time: new Date().toISOString(),
      request: call.operation?.name ?? 'other',
      transport: call.transport,
      ops: batch?.ops.length ?? 0,
      durationMs: ms,
      engineMs,
      journalMs,
      traceId: this.traceId,
      reason: this.refusal?.reason,
    };
    // A caller who was not let in cannot push the real entries out.
    if (this.opMeter !== undefined) ledger?.addSlowRequest(entry);
    const times: object = { ms, engine_ms: engineMs, journal_ms: journalMs };
    const fields: object = { ...this.logFields(), op: entry.operation, ...times };
    if (log.isDue('a slow request')) log.warn(fields, 'a slow request');
    else log.debug(fields, 'a request');
  }

  private facts(): Record<string, string | number | undefined> {
    const { call, opMeter } = this;
    const namespace: string = namespaceOf(call);
    const { list, table } = this.culprit ?? targetOf(this.batch?.ops.at(0));
    return {
      operation: call.operation?.name ?? 'other',
      transport: call.transport,
      namespace: isNamespaceName(namespace) ? namespace : undefined,
      list,
      table,
      ops: this.batch?.ops.length ?? 0,
      reason: this.refusal?.reason,
      failed_ops: opMeter?.lastFailure && opMeter.failures,
      op_reason: opMeter?.lastFailure?.reason,
    };
  }

  private logFields(): object {
    return { ...this.facts(), trace_id: this.traceId, span_id: this.span?.spanContext().spanId };
  }
}

/** Some requests are about no one namespace. And looking at a ledger should not show in it. */
function isInLedger(operation: Operation | undefined): boolean {
  return operation !== undefined && operation.access !== 'admin' && !isInsight(operation);
}
