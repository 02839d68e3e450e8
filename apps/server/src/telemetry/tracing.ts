import { Injectable } from '@nestjs/common';
import {
  type Context,
  propagation,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  trace,
  type Tracer,
} from '@opentelemetry/api';
import type { NodeSDK } from '@opentelemetry/sdk-node';
import type { Headers } from '../dispatch/call';
import { VERSION } from '../package-info';
import { Log } from './log';

function isAskedFor(env: NodeJS.ProcessEnv): boolean {
  const exporter: string = env.OTEL_TRACES_EXPORTER ?? '';
  if (env.OTEL_SDK_DISABLED?.toLowerCase() === 'true' || exporter === 'none') return false;
  return [exporter, env.OTEL_EXPORTER_OTLP_ENDPOINT, env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT].some(
    Boolean,
  );
}

/** Off, and not even loaded, unless the standard variables ask for traces. */
@Injectable()
export class Tracing {
  private sdk: NodeSDK | undefined;
  private tracer: Tracer | undefined;

  constructor(private readonly log: Log) {}

  async start(): Promise<void> {
    if (!isAskedFor(process.env)) return;
    const { NodeSDK, core, resources } = await import('@opentelemetry/sdk-node');
    core.setGlobalErrorHandler((error) => this.log.warn({ err: error }, 'cannot export traces'));
    this.sdk = new NodeSDK({
      resource: resources.defaultResource().merge(
        resources.resourceFromAttributes({
          'service.name': 'pinlist',
          'service.version': VERSION,
        }),
      ),
      // The process detector would export the command line, which can hold a password.
      resourceDetectors: [resources.envDetector, resources.hostDetector],
      metricReaders: [],
      logRecordProcessors: [],
    });
    this.sdk.start();
    this.tracer = trace.getTracer('pinlist', VERSION);
  }

  /** Sends the spans that are left. */
  async stop(): Promise<void> {
    await this.sdk
      ?.shutdown()
      .catch((error: unknown) => this.log.warn({ err: error }, 'cannot export traces'));
  }

  /** Continues the caller's trace, if it names one. */
  startRequest(name: string, call: Headers): Span | undefined {
    if (this.tracer === undefined) return undefined;
    const parent: Context = propagation.extract(ROOT_CONTEXT, call, {
      get: (carrier, key) => carrier.header(key),
      keys: () => [],
    });
    return this.tracer.startSpan(name, { kind: SpanKind.SERVER }, parent);
  }

  startChild(name: string, parent: Span): Span | undefined {
    return this.tracer?.startSpan(name, {}, trace.setSpan(ROOT_CONTEXT, parent));
  }
}
