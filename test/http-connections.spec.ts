import { once } from 'node:events';
import { Agent, type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { overGrpc, overHttp } from './support/api';
import { PATIENT_STOP, preloading } from './support/preload';
import { httpHead, httpSocket } from './support/raw';
import { scratch, type Server, startServer, until, waitersAre } from './support/server';

const MIB = 1024 * 1024;

/** A stopping server then takes no writer for idle, however long the machine holds that one up. */
const NO_SWEEP = preloading(`
  const repeat = setInterval;
  process.once('SIGTERM', () => (globalThis.setInterval = (tick) => repeat(tick, 3_600_000)));`);

const post = (path: string, body: string) => httpHead(`POST ${path}`, body.length) + body;
const insert = (list: string) => post(`/v1/lists/${list}/insert`, '{"values":["a"]}');
const statusesIn = (answers: string) =>
  [...answers.matchAll(/HTTP\/1.1 (\d+)/g)].map(([, status]) => Number(status));

describe('a running server', () => {
  let server: Server;
  beforeAll(async () => (server = await startServer()));

  /** Reads nothing until all is sent, as Python's urllib does. */
  async function exchange(bytes: string) {
    const socket = httpSocket(server).pause();
    expect(await new Promise((resolve) => socket.write(bytes, resolve))).toBeFalsy();
    return text(socket);
  }

  const large = ' '.repeat(20 * MIB);

  test.each([
    ['a body', post('/v1/batch', large), 413],
    [
      'a chunked body',
      `POST /v1/batch HTTP/1.1\r\nhost: localhost\r\ntransfer-encoding: chunked\r\n\r\n1400000\r\n${large}\r\n0\r\n\r\n`,
      413,
    ],
    ['a head', `GET /v1/lists HTTP/1.1\r\nx: ${'x'.repeat(20 * MIB)}\r\n\r\n`, 431],
  ])(
    'lets a client finish %s that is too large, and runs nothing after it',
    async (_, bytes, status) => {
      expect(statusesIn(await exchange(bytes + insert('late')))).toEqual([status]);
      expect((await overHttp(server).listLists({ prefix: 'late' })).lists).toEqual([]);
    },
  );

  test('asks only for a body that it can take', async () => {
    const expecting = (bytes: number) =>
      httpHead('POST /v1/batch', bytes).replace('\r\n', '\r\nexpect: 100-continue\r\n');
    expect(statusesIn(await exchange(expecting(5 * MIB)))).toEqual([413]);
    const socket = httpSocket(server);
    socket.write(expecting(2));
    expect(statusesIn(String(await once(socket, 'data')))).toEqual([100]);
    expect(statusesIn(await text(socket.end('{}')))).toEqual([200]);
  });

  test('answers a write before it refuses the bytes that follow', async () => {
    expect(statusesIn(await exchange(`${insert('first')}nonsense\r\n\r\n`))).toEqual([200, 400]);
  });
});

describe('on SIGTERM', () => {
  test('busy writers are told to close, and each write that ran was answered', async () => {
    const flags = ['--data-dir', scratch()];
    const server = await startServer(flags, {
      env: { NODE_OPTIONS: `${PATIENT_STOP.NODE_OPTIONS} ${NO_SWEEP.NODE_OPTIONS}` },
    });
    let written = 0;
    async function writeUntilClosed() {
      for (const agent = new Agent({ keepAlive: true }); ;) {
        const sent = request(`${server.http}/v1/lists/l/insert`, { method: 'POST', agent });
        const [answer] = (await once(
          sent.end('{"values":["a"]}'),
          'response',
        )) as IncomingMessage[];
        await text(answer);
        if (answer.statusCode === 200) written++;
        else expect([answer.statusCode, answer.headers['retry-after']]).toEqual([503, '1']);
        if (answer.headers.connection === 'close') return;
      }
    }
    const writers = Promise.all(Array.from({ length: 20 }, writeUntilClosed));
    await until(() => written > 200);
    expect((await Promise.all([server.stop(), writers]))[0]).toBe(0);
    expect((await overHttp(await startServer(flags)).getList({ list: 'l' })).length).toBe(written);
  });

  test('answers that are queued or half sent arrive whole', async () => {
    const server = await startServer([], { env: PATIENT_STOP });
    await overGrpc(server).insert({ list: 'large', values: Array(4).fill('\n'.repeat(1e6)) });
    const [queued, waiting, slow, idle] = Array(4).fill(server).map(httpSocket);
    slow.write(post('/v1/lists/large/pop', '{"count":4}'));
    await once(slow, 'readable');
    queued.write(post('/v1/lists/empty/pop', '{"waitMs":60000}') + insert('behind'));
    waiting.write(post('/v1/lists/empty/pop', '{"waitMs":60000}'));
    await waitersAre(server, 2);
    const stopped = server.stop();
    expect(statusesIn(await text(queued))).toEqual([503, 200]);
    expect(await text(waiting)).toMatch(/^HTTP\/1.1 503[^]*connection: close/);
    expect(await text(idle)).toBe('');
    expect(JSON.parse((await text(slow)).split('\r\n\r\n')[1]).elements).toHaveLength(4);
    expect(await stopped).toBe(0);
  });
});
