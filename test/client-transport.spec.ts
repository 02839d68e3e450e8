import { once } from 'node:events';
import { createServer } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { Client, type ClientOptions } from '@pinlist/client';
import { overHttp, refuses, valuesOf } from './support/api';
import { startProxy } from './support/proxy';
import { framed } from './support/raw';
import { type Server, startServer } from './support/server';

let server: Server;
beforeAll(async () => (server = await startServer(['--durability', 'memory'])));

const opened: { close(): unknown }[] = [];
afterEach(() => Promise.all(opened.splice(0).map((each) => each.close())));

function connect(options: ClientOptions) {
  const client = new Client(options);
  opened.push(client);
  return client;
}

/** A gRPC server of the future, or a broken one. Each message gets the next answers, given in hex. */
async function startMock(...script: string[][]) {
  const timeouts: unknown[] = [];
  const mock = createServer().on('stream', (stream, headers) => {
    timeouts.push(headers['grpc-timeout']);
    stream.respond({ 'content-type': 'application/grpc' }, { waitForTrailers: true });
    stream.on('wantTrailers', () => stream.sendTrailers({ 'grpc-status': '0' }));
    stream.on('error', () => undefined).on('end', () => stream.end());
    stream.on('data', () => {
      const answers = (script.shift() ?? ['']).map((hex) => hex.replaceAll(' ', ''));
      stream.write(Buffer.concat(answers.map((hex) => framed(Buffer.from(hex, 'hex')))));
    });
  });
  await once(mock.listen(0, '127.0.0.1'), 'listening');
  opened.push(mock);
  return { address: `127.0.0.1:${(mock.address() as AddressInfo).port}`, timeouts };
}

/** A batch's answer with one ListInfo, of length 5. */
const INFO = '0a04 7a02 1005';

test('unknown fields, groups and enum values in an answer are passed over', async () => {
  const { address } = await startMock(['0a0a 7a08 1005 1809 7b 7001 7c']);
  const info = await connect({ address }).list('l').info();
  expect(info).toMatchObject({ length: 5, layout: undefined });
});

test.each([
  ['is cut short', '0a05 7a'],
  ['has text that is not UTF-8', '0a05 7a03 0a01ff'],
  ['has no result', ''],
  ['has a result of an unknown kind', '0a03 fa7f00'],
])('an answer that %s fails its own call only', async (_, answer) => {
  const list = connect(await startMock([answer], [INFO])).list('l');
  await refuses(list.info(), 'INTERNAL', 'may have run');
  expect((await list.info()).length).toBe(5);
});

test('a unary answer that does not decode is not blamed on the arguments', async () => {
  await refuses(connect(await startMock(['0a05'])).namespaces(), 'INTERNAL', 'cut short');
});

test('an answer that nobody asked for is dropped', async () => {
  const list = connect(await startMock([INFO, '0a04 7a02 1009'], [INFO])).list('l');
  expect((await list.info()).length).toBe(5);
  await new Promise(setImmediate);
  expect((await list.info()).length).toBe(5);
});

describe.each([2 ** 31 - 1, 2 ** 32, Number.MAX_SAFE_INTEGER, Infinity])(
  'timeoutMs %d',
  (timeoutMs) => {
    test('loses no job', async () => {
      const name = `jobs${timeoutMs}`;
      const list = connect({ address: server.grpc, timeoutMs }).list(name);
      const values = ['0', '1', '2'];
      const pops = Promise.all(values.map(() => list.pop({ waitMs: 60_000 })));
      await Promise.all(values.map((value) => list.insert(value)));
      expect((await pops).map((job) => job?.value).sort()).toEqual(values);
      expect(await valuesOf(overHttp(server), name)).toEqual([]);
    });

    test('sends no deadline that a released server would take for past', async () => {
      const { address, timeouts } = await startMock();
      const client = connect({ address });
      await client.namespaces({ timeoutMs });
      await client.namespaces();
      expect(timeouts).toEqual([undefined, expect.stringMatching(/^\d+m$/)]);
    });
  },
);

test('an answer of 3 MiB needs no word from the client once it has begun', async () => {
  const value = 'x'.repeat(2 ** 19);
  await overHttp(server).insert({ list: 'large', values: Array(6).fill(value) });
  const proxy = await startProxy(server.grpc);
  const list = connect({ address: proxy.address, retry: false }).list('large');
  await list.info();
  let hasBegun = false;
  proxy.passes = (isAnswer, chunk) => {
    hasBegun ||= isAnswer && chunk.includes('xxxxxxxx');
    return isAnswer || !hasBegun;
  };
  expect((await list.range()).elements).toHaveLength(6);
});
