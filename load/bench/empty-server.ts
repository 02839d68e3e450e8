import 'reflect-metadata';
import { type handleUnaryCall, Server, ServerCredentials } from '@grpc/grpc-js';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { asIs, OPERATIONS } from '@pinlist/protocol';
import type { FastifyInstance } from 'fastify';

@Module({})
class EmptyModule {}

/** pinlist's stack with nothing behind it: like pinlist's, its handlers sit right on Fastify and grpc-js. */
async function serve(): Promise<void> {
  const adapter: FastifyAdapter = new FastifyAdapter({ skipMiddie: true });
  const fastify: FastifyInstance = adapter.getInstance();
  // Fastify's body parser is slow, and pinlist does without it too.
  fastify.addHttpMethod('POST', { hasBody: false, overrideExisting: true });
  fastify.post('/v1/lists/:list/insert', ({ raw }, reply) => {
    raw.resume().on('end', () => void reply.send({}));
  });
  const app: NestFastifyApplication = await NestFactory.create<NestFastifyApplication>(
    EmptyModule,
    adapter,
  );
  app.useLogger(false);
  await app.listen(0, '127.0.0.1');
  const http: string = new URL(await app.getUrl()).host;
  const server: Server = new Server({ 'grpc.enable_channelz': 0 });
  const answer: handleUnaryCall<Buffer, Buffer> = (_call, respond) =>
    respond(null, Buffer.alloc(0));
  server.register(OPERATIONS.insert.path, answer, asIs, asIs, 'unary');
  server.bindAsync('127.0.0.1:0', ServerCredentials.createInsecure(), (_error, port) =>
    console.log(JSON.stringify({ msg: 'ready', http, grpc: `127.0.0.1:${port}` })),
  );
}

void serve();
