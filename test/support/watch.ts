import { asIs, decode, OPERATIONS, toJson } from '@pinlist/protocol';
import {
  grpcClient,
  type Headers,
  metadataOf,
  refusalOf,
  refused,
  requestOverHttp,
  wire,
} from './api';
import { metric, type Server, startServer, until } from './server';

/* Each yields a Watch's messages as JSON, and throws the refusal that ends it. */

const { watch } = OPERATIONS;

/** The messages of server-sent events. */
export async function* eventsIn(response: Response): AsyncGenerator<any, void> {
  let text = '';
  for await (const chunk of response.body!.pipeThrough(new TextDecoderStream()) as any) {
    const events = (text + String(chunk)).split('\n\n');
    text = events.pop()!;
    for (const event of events) if (event.startsWith('data: ')) yield JSON.parse(event.slice(6));
  }
}

export async function* watchOverHttp(server: Server, request: object, headers: Headers = {}) {
  const response = await fetch(server.http + requestOverHttp(watch, request).url, { headers });
  if (!response.ok) throw refused(await response.json());
  for await (const message of eventsIn(response)) {
    if (message.error) throw refused(message.error);
    yield message;
  }
}

export async function* watchOverGrpc(server: Server, request: object, headers: Headers = {}) {
  const bytes = wire(watch, request);
  const call = grpcClient(server).makeServerStreamRequest(
    watch.path,
    asIs,
    asIs,
    bytes,
    metadataOf(headers),
  );
  try {
    for await (const message of call) {
      yield toJson(watch.response, decode(watch.response, message)) as any;
    }
  } catch (error) {
    throw refusalOf(error);
  } finally {
    call.on('error', () => undefined).cancel();
  }
}

export const WATCHES = { HTTP: watchOverHttp, gRPC: watchOverGrpc };

export async function firstOf(messages: AsyncIterable<any>) {
  for await (const message of messages) return message;
}

export function watchersAre(server: Parameters<typeof metric>[0], count: number) {
  return until(async () => (await metric(server, 'pinlist_watchers')) === count);
}

/** A new server on the ports of one that has stopped. */
export function restarted({ http, grpc }: Server, flags: string[]) {
  const ports = ['--http-port', new URL(http).port, '--grpc-port', grpc.split(':')[1]];
  return startServer([...flags, ...ports]);
}
