import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { type ChannelCredentials, Client, credentials, Metadata, status } from '@grpc/grpc-js';
import {
  asIs,
  decode,
  encode,
  fromJson,
  type Operation,
  OPERATIONS,
  type RpcName,
  takesQuery,
  toJson,
} from '@pinlist/protocol';
import type { Server } from './server';

export type Headers = Record<string, string>;

/** Each operation, from JSON to JSON. A refusal rejects with its `code`, `reason` and message. */
export type Api = Record<RpcName, (request?: object, signal?: AbortSignal) => Promise<any>>;

const clients: Client[] = [];
afterAll(() => clients.forEach((client) => client.close()));

function apiOf(call: (operation: Operation, request: any, signal?: AbortSignal) => Promise<any>) {
  const entries = Object.entries(OPERATIONS).map(([name, operation]) => [
    name,
    (request = {}, signal?: AbortSignal) => call(operation, request, signal),
  ]);
  return Object.fromEntries(entries) as Api;
}

export function refused({ code, reason, detail }: any) {
  return Object.assign(new Error(detail), { code, reason });
}

function flatten(json: object, prefix = ''): [string, string][] {
  return Object.entries(json)
    .filter(([, value]) => value !== undefined)
    .flatMap(([name, value]): [string, string][] =>
      Array.isArray(value)
        ? value.map((item) => [prefix + name, String(item)])
        : typeof value === 'object'
          ? flatten(value, `${prefix}${name}.`)
          : [[prefix + name, String(value)]],
    );
}

export function requestOverHttp(operation: Operation, request: any) {
  const route = operation.routes[operation.routes.length > 1 && request.element?.key ? 1 : 0];
  const fields = structuredClone(request);
  const source = route.within === undefined ? fields : (fields[route.within] ?? {});
  const path = route.path.replace(/\{(\w+)\}/g, (_, name) => {
    const value = source[name];
    source[name] = undefined;
    return encodeURIComponent(value);
  });
  const query = takesQuery(route) ? `?${String(new URLSearchParams(flatten(fields)))}` : '';
  return { route, url: path + query, body: takesQuery(route) ? undefined : JSON.stringify(fields) };
}

export function overHttp(server: Server, headers: Headers = {}) {
  return apiOf(async (operation, request, signal) => {
    const { route, url, body } = requestOverHttp(operation, request);
    const response = await fetch(server.http + url, {
      method: route.method,
      headers,
      body,
      signal,
    });
    const json = await response.json();
    if (!response.ok) throw refused(json);
    return json;
  });
}

export function grpcClient(
  server: Server,
  security: ChannelCredentials = credentials.createInsecure(),
) {
  clients.push(new Client(server.grpc, security, { 'grpc.use_local_subchannel_pool': 1 }));
  return clients[clients.length - 1];
}

export function metadataOf(headers: Headers) {
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(headers)) metadata.set(name, value);
  return metadata;
}

function delimitedField(message: Uint8Array, wanted: number) {
  for (const reader = new BinaryReader(message); ;) {
    const [number, wireType] = reader.tag();
    if (number === wanted && wireType === WireType.LengthDelimited) return reader.bytes();
    reader.skip(wireType);
  }
}

/** Follows `Status.details`, `Any.value`, `ErrorInfo.reason`. */
export function refusalOf(error: any) {
  const details = error.metadata?.get('grpc-status-details-bin')[0];
  const reason = details && Buffer.from([3, 2, 1].reduce(delimitedField, details)).toString();
  return refused({ code: status[error.code], reason, detail: error.details });
}

export function wire(operation: Operation, request: object) {
  return encode(operation.request, fromJson(operation.request, request));
}

export function overGrpc(server: Server, headers: Headers = {}, client = grpcClient(server)) {
  return apiOf(
    (operation, request, signal) =>
      new Promise((resolve, reject) => {
        const { path, response } = operation;
        const bytes = wire(operation, request);
        const call = client.makeUnaryRequest(
          path,
          asIs,
          asIs,
          bytes,
          metadataOf(headers),
          (error, answer) => {
            if (error) reject(refusalOf(error));
            else resolve(toJson(response, decode(response, answer!)));
          },
        );
        signal?.addEventListener('abort', () => call.cancel());
      }),
  );
}

export function openPipeline(server: Server, headers: Headers = {}, client = grpcClient(server)) {
  return client.makeBidiStreamRequest(OPERATIONS.pipeline.path, asIs, asIs, metadataOf(headers));
}

/** Sends each operation as a batch of one, all on one stream. */
export function overPipeline(
  server: Server,
  headers: Headers = {},
  stream = openPipeline(server, headers),
) {
  const { pipeline } = OPERATIONS;
  const waiting: ((answer: any) => void)[] = [];
  stream.on('data', (bytes) =>
    waiting.shift()!(toJson(pipeline.response, decode(pipeline.response, bytes))),
  );
  stream.on('error', (error) => {
    const { code, reason, message } = refusalOf(error);
    for (const answer of waiting.splice(0)) answer({ error: { code, reason, detail: message } });
  });
  return apiOf(async ({ name }, request) => {
    stream.write(wire(pipeline, name === 'batch' ? request : { ops: [{ [name]: request }] }));
    const answer: any = await new Promise((resolve) => waiting.push(resolve));
    if (answer.error) throw refused(answer.error);
    if (name === 'batch') return answer;
    if (answer.results[0].error) throw refused(answer.results[0].error);
    return answer.results[0][name];
  });
}

export const TRANSPORTS = { HTTP: overHttp, gRPC: overGrpc, Pipeline: overPipeline };

export const valuesIn = ({ elements }: any): string[] =>
  elements.map((element: any) => element.value);

export async function valuesOf(api: Api, list: string) {
  return valuesIn(await api.range({ list, limit: 10_000 }));
}

/** Expects a refusal for that reason, whose detail has that text. */
export async function refuses(call: Promise<unknown>, reason: string, detail = '') {
  await expect(call).rejects.toMatchObject({ reason, message: expect.stringContaining(detail) });
}
