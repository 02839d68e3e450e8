import { randomBytes } from 'node:crypto';
import { context, createTraceState, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { node } from '@opentelemetry/sdk-node';

/* Importing this makes the test an app that has registered OpenTelemetry. */

new node.NodeTracerProvider().register();

/** Runs `work` under a new span, whose caller has the trace state `app=1` and did or did not sample. */
export function inSpan<Result>(work: () => Promise<Result>, isSampled = true) {
  const caller = trace.setSpanContext(ROOT_CONTEXT, {
    traceId: randomBytes(16).toString('hex'),
    spanId: randomBytes(8).toString('hex'),
    traceFlags: Number(isSampled),
    traceState: createTraceState('app=1'),
  });
  const span = trace.getTracer('app').startSpan('work', {}, caller);
  const { traceId, spanId } = span.spanContext();
  return context
    .with(trace.setSpan(caller, span), work)
    .then((result) => ({ result, child: { traceId, parentSpanId: spanId, traceState: 'app=1' } }));
}
