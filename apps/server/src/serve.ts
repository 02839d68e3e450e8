import 'reflect-metadata';
import { once } from 'node:events';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { tlsFor } from './access/exposure';
import { AppModule } from './app.module';
import type { Settings } from './config/settings';
import { createHttpAdapter } from './http/adapter';
import { tunePaging } from './namespaces/pages';
import { Log } from './telemetry/log';

/** Runs the server until SIGTERM or SIGINT, and then drains it. */
export async function serve(settings: Settings): Promise<void> {
  tunePaging();
  const stopped: Promise<unknown> = Promise.race([
    once(process, 'SIGTERM'),
    once(process, 'SIGINT'),
  ]);
  const app: NestFastifyApplication = await NestFactory.create<NestFastifyApplication>(
    AppModule.with(settings),
    createHttpAdapter(tlsFor(settings)),
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Nest declares its options as a class.
    { logger: false, bodyParser: false, abortOnError: false },
  );
  // A recovery can be cut short at any point, as by a crash.
  const isReady: boolean = await Promise.race([
    app.init().then(() => true),
    stopped.then(() => false),
  ]);
  await stopped;
  if (!isReady) return;
  await app.close();
  app.get(Log).info({}, 'stopped');
}
