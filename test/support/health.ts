import { service } from 'grpc-health-check';
import { grpcClient } from './api';
import type { Server } from './server';

/** Subscribes to gRPC health. `ended` is the stream's status code, and `check` asks once. */
export function watchHealth(server: Server) {
  const client = grpcClient(server);
  const { Check, Watch } = service;
  const codec = [Check.requestSerialize, Check.responseDeserialize] as const;
  const seen: string[] = [];
  const stream = client.makeServerStreamRequest<object, any>(Watch.path, ...codec, {});
  stream.on('data', ({ status }) => seen.push(status)).on('error', () => undefined);
  return {
    seen,
    ended: new Promise((resolve) => stream.on('status', ({ code }) => resolve(code))),
    check: () =>
      new Promise((resolve) =>
        client.makeUnaryRequest<object, any>(Check.path, ...codec, {}, (_, answer) =>
          resolve(answer?.status),
        ),
      ),
  };
}
