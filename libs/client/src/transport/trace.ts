import { randomBytes } from 'node:crypto';
import {
  type Context,
  context,
  propagation,
  type Span,
  trace,
  TraceFlags,
} from '@opentelemetry/api';

/** @internal The W3C trace context that a call carries. */
export interface Trace {
  readonly traceparent: string;
  readonly tracestate: string | undefined;
  readonly isSampled: boolean;
}

const traces: WeakMap<Span, Trace> = new WeakMap();

/** @internal That of the app's active span, and the same object for all calls under one span. */
export function activeTrace(): Trace | undefined {
  const active: Context = context.active();
  const span: Span | undefined = trace.getSpan(active);
  if (span === undefined) return undefined;
  if (!traces.has(span)) {
    const headers: Partial<Record<string, string>> = {};
    propagation.inject(active, headers);
    const { traceparent, tracestate } = headers;
    const isSampled: boolean = (span.spanContext().traceFlags & TraceFlags.SAMPLED) !== 0;
    if (traceparent !== undefined) traces.set(span, { traceparent, tracestate, isSampled });
  }
  return traces.get(span);
}

/** @internal For a batch of several unsampled traces. It names none of them, and is unsampled too. */
export function anonymousTrace(): Trace {
  const ids: string = randomBytes(24).toString('hex');
  const traceparent: string = `00-${ids.slice(0, 32)}-${ids.slice(32)}-00`;
  return { traceparent, tracestate: undefined, isSampled: false };
}
