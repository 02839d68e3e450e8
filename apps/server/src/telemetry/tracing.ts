import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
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
import type { Headers } from '../calls/call';
import { Stop } from '../config/limits';
import { VERSION } from '../config/package-info';
import { Log } from './log';
import type { SpanFacts } from './span-conventions';

function isAskedFor(env: NodeJS.ProcessEnv): boolean {
  const exporter: string = env.OTEL_TRACES_EXPORTER ?? '';
  if (env.OTEL_SDK_DISABLED?.toLowerCase() === 'true' || exporter === 'none') return false;
  return [exporter, env.OTEL_EXPORTER_OTLP_ENDPOINT, env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT].some(
    Boolean,
  );
}

/** Off, and not even loaded, unless the standard variables ask for traces. */
@Injectable()
export class Tracing implements OnModuleInit, OnApplicationShutdown {
  private sdk: NodeSDK | undefined;
  private tracer: Tracer | undefined;

  constructor(private readonly log: Log) {}

  get isOn(): boolean {
    return this.tracer !== undefined;
  }

  async onModuleInit(): Promise<void> {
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
  async onApplicationShutdown(): Promise<void> {
    const sent: Promise<void> | undefined = this.sdk
      ?.shutdown()
      .catch((error: unknown) => this.log.warn({ err: error }, 'cannot export traces'));
    await Promise.race([sent, sleep(Stop.FlushMs)]);
  }

  /** Continues the caller's trace, if it names one. */
  startRequest(
    { name, attributes }: SpanFacts,
    call: Headers,
    startTime: number,
  ): Span | undefined {
    const parent: Context = propagation.extract(ROOT_CONTEXT, call, {
      get: (carrier, key) => carrier.header(key),
      keys: () => [],
    });
    return this.tracer?.startSpan(name, { kind: SpanKind.SERVER, attributes, startTime }, parent);
  }

  startChild(name: string, parent: Span): Span | undefined {
    return this.tracer?.startSpan(name, {}, trace.setSpan(ROOT_CONTEXT, parent));
  }
}
