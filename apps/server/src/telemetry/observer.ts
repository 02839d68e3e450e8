import { Injectable } from '@nestjs/common';
import { type Attributes, type Span, SpanStatusCode } from '@opentelemetry/api';
import {
  type BatchRequest,
  type Code,
  isNamespaceName,
  type PinlistError,
} from '@pinlist/protocol';
import { type Arrival, type Call, type Headers, namespaceOf } from '../calls/call';
import { Log } from './log';
import { type OpMeter, RequestMetrics } from './request-metrics';
import { attributesAtEnd, factsAtStart } from './span-conventions';
import { Tracing } from './tracing';

/**
 * A refusal that has reached the metrics, the log and the trace. The transports can send no other,
 * and only `Observation.fail` makes one.
 */
export type Reported = PinlistError & { readonly __brand: 'Reported' };

/** A request that takes this long is a warning. */
const SLOW_MS: number = 1000;
/** So is one that is refused with such a code, which an operator can do something about. */
const WORRYING: readonly Code[] = ['RESOURCE_EXHAUSTED', 'UNAVAILABLE', 'UNAUTHENTICATED'];
const PRINTABLE_NAME: RegExp = /^[^\p{Cc}]{1,255}$/u;
const TRACEPARENT: RegExp = /^[0-9a-f]{2}-([0-9a-f]{32})-/;

/** The one exit: every request ends here, whether it was served, forwarded, refused or cut off. */
@Injectable()
export class Observer {
  constructor(
    readonly metrics: RequestMetrics,
    readonly tracing: Tracing,
    readonly log: Log,
  ) {}

  /** The caller must end it once, with `succeed` or `fail`. */
  begin(call: Call<unknown>): Observation {
    return new Observation(this, call);
  }

  /** For a request that ends before it is dispatched. */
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

  meter(): OpMeter {
    this.opMeter = this.observer.metrics.meterFor(this.call.transport, this.batch?.ops.length ?? 0);
    return this.opMeter;
  }

  /** Gives the wait a span of its own. */
  during<Result>(name: string, wait: Promise<Result>): Promise<Result> {
    const { span } = this;
    const child: Span | undefined = span && this.observer.tracing.startChild(name, span);
    return child === undefined ? wait : wait.finally(() => child.end());
  }

  /** A wait that the caller asked for is no part of the latency. */
  idle<Result>(wait: Promise<Result>, name: string = 'wait for an element'): Promise<Result> {
    return this.during(name, wait).finally(() => (this.startedAtMs = performance.now()));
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

  private end(): void {
    const { observer, call, span } = this;
    const { log } = observer;
    const code: Code = this.refusal?.code ?? 'OK';
    const ms: number = performance.now() - this.startedAtMs;
    observer.metrics.recordRequest(call.operation?.name ?? 'other', call.transport, code, ms);

    const worstCode: Code = this.refusal?.code ?? this.opMeter?.lastFailure?.code ?? 'OK';
    const isWorrying: boolean = worstCode !== 'OK' && WORRYING.includes(worstCode);
    const warning: string | undefined =
      ms >= SLOW_MS ? 'a slow request' : isWorrying ? 'a refused request' : undefined;
    if (warning !== undefined && log.isDue(warning)) log.warn({ ...this.logFields(), ms }, warning);
    else if (log.showsDebug) log.debug({ ...this.logFields(), ms }, 'a request');

    if (span?.isRecording() !== true) return;
    const attributes: Attributes = attributesAtEnd(call, this.refusal);
    for (const [name, fact] of Object.entries(this.facts())) attributes[`pinlist.${name}`] = fact;
    span.setAttributes(attributes);
    if (attributes['error.type'] !== undefined) span.setStatus({ code: SpanStatusCode.ERROR });
    span.end();
  }

  private facts(): Record<string, string | number | undefined> {
    const { call, opMeter } = this;
    const namespace: string = namespaceOf(call);
    const { list = '', table = '' } = (this.batch?.ops.at(0)?.value ?? {}) as Partial<
      Record<string, string>
    >;
    return {
      operation: call.operation?.name ?? 'other',
      transport: call.transport,
      namespace: isNamespaceName(namespace) ? namespace : undefined,
      list: PRINTABLE_NAME.test(list) ? list : undefined,
      table: PRINTABLE_NAME.test(table) ? table : undefined,
      ops: this.batch?.ops.length ?? 0,
      reason: this.refusal?.reason,
      failed_ops: opMeter?.lastFailure && opMeter.failures,
      op_reason: opMeter?.lastFailure?.reason,
    };
  }

  private logFields(): object {
    const { traceId, spanId } = this.span?.spanContext() ?? {};
    const given: string | undefined = TRACEPARENT.exec(
      this.parent.header('traceparent') ?? '',
    )?.[1];
    return { ...this.facts(), trace_id: traceId ?? given, span_id: spanId };
  }
}
