import { Injectable } from '@nestjs/common';
import { type Span, SpanStatusCode } from '@opentelemetry/api';
import type { Meter } from '@pinlist/engine';
import {
  type Code,
  isNamespaceName,
  type Op,
  type Operation,
  type PinlistError,
} from '@pinlist/protocol';
import { type Call, namespaceOf } from '../dispatch/call';
import { Log } from './log';
import { RequestMetrics } from './request-metrics';
import { Tracing } from './tracing';

/** A request that takes this long is logged, but no more often than this. */
const SLOW_MS: number = 1000;
const PRINTABLE_NAME: RegExp = /^[^\p{Cc}]{1,255}$/u;
const TRACEPARENT: RegExp = /^[0-9a-f]{2}-([0-9a-f]{32})-/;

@Injectable()
export class Observer {
  lastSlowAtMs: number = -Infinity;

  constructor(
    readonly metrics: RequestMetrics,
    readonly tracing: Tracing,
    readonly log: Log,
  ) {}

  begin(operation: Operation, call: Call<unknown>): Observation {
    return new Observation(this, operation, call);
  }
}

/** One request's metrics, spans and log line. None holds a value, a key, a token or an error's detail. */
export class Observation {
  readonly span: Span | undefined;
  private startedAtMs: number = performance.now();
  private ops: readonly Op[] = [];
  private refusal: PinlistError | undefined;

  constructor(
    private readonly observer: Observer,
    private readonly operation: Operation,
    private readonly call: Call<unknown>,
  ) {
    this.span = observer.tracing.startRequest(operation.path.slice(1), call);
  }

  meterFor(ops: readonly Op[]): Meter {
    this.ops = ops;
    return this.observer.metrics.meterFor(this.call.transport, ops.length);
  }

  /** Gives the wait a span of its own. */
  during<Result>(name: string, wait: Promise<Result>): Promise<Result> {
    const child: Span | undefined = this.span && this.observer.tracing.startChild(name, this.span);
    return child === undefined ? wait : wait.finally(() => child.end());
  }

  /** A wait that the caller asked for is no part of the latency. */
  idle<Result>(wait: Promise<Result>): Promise<Result> {
    return this.during('wait for an element', wait).finally(
      () => (this.startedAtMs = performance.now()),
    );
  }

  /** Returns what the client is told. */
  fail(thrown: unknown): PinlistError {
    return (this.refusal = this.observer.log.toRefusal(thrown, () => this.logFields()));
  }

  end(): void {
    const { observer, span } = this;
    const code: Code = this.refusal?.code ?? 'OK';
    const nowMs: number = performance.now();
    const ms: number = nowMs - this.startedAtMs;
    observer.metrics.recordRequest(this.operation.name, this.call.transport, code, ms);
    if (ms >= SLOW_MS && nowMs - observer.lastSlowAtMs >= SLOW_MS) {
      observer.lastSlowAtMs = nowMs;
      observer.log.warn({ ...this.logFields(), ms }, 'a slow request');
    } else if (observer.log.showsDebug) {
      observer.log.debug({ ...this.logFields(), ms }, 'a request');
    }
    if (span?.isRecording() !== true) return;
    for (const [name, fact] of Object.entries(this.facts())) {
      if (fact !== undefined) span.setAttribute(`pinlist.${name}`, fact);
    }
    if (code === 'INTERNAL' || code === 'UNAVAILABLE') {
      span.setStatus({ code: SpanStatusCode.ERROR });
    }
    span.end();
  }

  private facts(): Record<string, string | number | undefined> {
    const namespace: string = namespaceOf(this.call);
    const { list = '', table = '' } = (this.ops.at(0)?.value ?? {}) as Partial<
      Record<string, string>
    >;
    return {
      operation: this.operation.name,
      transport: this.call.transport,
      namespace: isNamespaceName(namespace) ? namespace : undefined,
      list: PRINTABLE_NAME.test(list) ? list : undefined,
      table: PRINTABLE_NAME.test(table) ? table : undefined,
      ops: this.ops.length,
      reason: this.refusal?.reason,
    };
  }

  private logFields(): object {
    const { traceId, spanId } = this.span?.spanContext() ?? {};
    const given: string | undefined = TRACEPARENT.exec(this.call.header('traceparent') ?? '')?.[1];
    return { ...this.facts(), trace_id: traceId ?? given, span_id: spanId };
  }
}
