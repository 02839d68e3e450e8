import 'reflect-metadata';
import { once } from 'node:events';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { type Exposure, exposureFor } from './access/exposure';
import { AppModule } from './app.module';
import { createHttpAdapter } from './http/adapter';
import { HttpServer } from './http/http-server';
import { Lifecycle } from './lifecycle';
import type { Settings } from './settings';

/** Runs the server until SIGTERM or SIGINT, and then drains it. */
export async function serve(settings: Settings): Promise<void> {
  const stopped: Promise<unknown> = Promise.race([
    once(process, 'SIGTERM'),
    once(process, 'SIGINT'),
  ]);
  const exposure: Exposure = await exposureFor(settings);
  const app: NestFastifyApplication = await NestFactory.create<NestFastifyApplication>(
    AppModule.with(settings, exposure),
    createHttpAdapter(exposure.tls),
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Nest declares its options as a class.
    { logger: false, bodyParser: false, abortOnError: false },
  );
  app.get(HttpServer).prepare();
  await app.init();
  const lifecycle: Lifecycle = app.get(Lifecycle);
  // A recovery can be cut short at any point, as by a crash.
  const isReady: boolean = await Promise.race([
    lifecycle.start().then(() => true),
    stopped.then(() => false),
  ]);
  await stopped;
  if (isReady) await lifecycle.stop();
}
