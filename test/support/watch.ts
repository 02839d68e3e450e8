import { asIs, decode, OPERATIONS, toJson } from '@pinlist/protocol';
import {
  grpcClient,
  type Headers,
  metadataOf,
  overGrpc,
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

export type Views = Record<string, { elements: any[]; length: number }>;

/** The views after each message, as the docs say to keep them. */
export async function* viewsIn(messages: AsyncIterable<any>): AsyncGenerator<Views, void> {
  let views: Views = {};
  for await (const { reset, changes } of messages) {
    views = reset ? {} : { ...views };
    for (const { list, index, removed, elements, length } of changes) {
      const before = list in views ? views[list].elements : [];
      views[list] = { elements: before.toSpliced(index, removed, ...elements), length };
    }
    yield views;
  }
}

/** Reads on until the views are as wanted, and leaves the stream open. */
export async function reach(steps: AsyncGenerator<Views, void>, isWanted: (now: Views) => boolean) {
  for (let count = 1; ; count++) if (isWanted((await steps.next()).value!)) return count;
}

/**
 * Takes a view through 80 large states while one watcher reads nothing, and another sees each. The
 * function that it returns lets the first catch up, and says how many messages that took. No view
 * may go back.
 */
export async function stallWatcher(server: Server, watch: typeof watchOverHttp, list: string) {
  const api = overGrpc(server);
  const [stalled, prompt] = [0, 1].map(() => viewsIn(watch(server, { lists: [list], limit: 1 })));
  await Promise.all([stalled.next(), prompt.next()]);
  const hasLength = (length: number) => (views: Views) => views[list].length === length;
  for (let length = 1; length <= 80; length++) {
    await api.insert({ list, values: ['x'.repeat(500_000)], at: { end: 'front' } });
    await reach(prompt, hasLength(length));
  }
  await prompt.return();
  return async () => {
    let last = 0;
    const states = await reach(stalled, (views) => {
      expect(views[list].length).toBeGreaterThanOrEqual(last);
      return (last = views[list].length) === 80;
    });
    await stalled.return();
    return states;
  };
}
