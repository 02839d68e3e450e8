import { overGrpc, overHttp, refuses, TRANSPORTS, valuesOf } from '../../support/api';
import { startCappedServer } from '../../support/capped-server';
import { PATIENT_STOP } from '../../support/preload';
import { hangUpAll, httpHead, httpSocket } from '../../support/raw';
import { scratch, type Server, startServer, until, waitersAre } from '../../support/server';

test('leases and keys outlast a crash, and a shutdown answers 5,000 waiters', async () => {
  const flags = ['--data-dir', scratch()];
  const headers = { 'idempotency-key': 'claim' };
  const first = await startServer(flags);
  await overHttp(first).insert({ list: 'jobs', values: ['a', 'b', 'c'] });
  const pop = { list: 'jobs', into: 'working', count: 2, leaseMs: 300 };
  const claim = await overHttp(first, headers).pop(pop);
  await first.stop('SIGKILL');

  const second = await startServer(flags, { env: PATIENT_STOP });
  expect(await overGrpc(second, headers).pop(pop)).toEqual(claim);
  await until(async () => (await valuesOf(overHttp(second), 'jobs')).join('') === 'abc');

  const apis = [TRANSPORTS.HTTP(second), ...Array.from({ length: 10 }, () => overGrpc(second))];
  const answers = Array.from({ length: 5000 }, (_, index) =>
    apis[index === 0 ? 0 : 1 + (index % 10)]
      .pop({ list: 'idle', waitMs: 600_000 })
      .catch(({ reason }) => reason),
  );
  await waitersAre(second, 5000);
  expect(await second.stop()).toBe(0);
  expect(new Set(await Promise.all(answers))).toEqual(new Set(['SHUTTING_DOWN']));
});

test('a namespace takes 10,000 waiters, and more once they have gone', async () => {
  const server = await startCappedServer(['--durability', 'memory']);
  const body = '{"waitMs":600000}';
  const requests = (httpHead('POST /v1/lists/idle/pop', body.length) + body).repeat(4);
  for (let count = 0; count < 2500; count += 250) {
    for (const socket of Array<Server>(250).fill(server).map(httpSocket)) socket.write(requests);
    await waitersAre(server, (count + 250) * 4);
  }
  const api = overGrpc(server);
  await refuses(api.pop({ list: 'idle', waitMs: 1 }), 'TOO_MANY', '10000 waiters');
  hangUpAll();
  await waitersAre(server, 0);
  expect((await api.pop({ list: 'idle', waitMs: 1 })).elements).toEqual([]);
});
