import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode, InsertRequest, OPERATIONS } from '@pinlist/protocol';
import { framed } from '../clients/pinlist-connection';
import { VALUE } from '../contest';
import { alternate, CONNECTIONS, type Figure, textOf, versus } from '../measure';
import {
  outputOf,
  type Pinlist,
  Process,
  type Redis,
  scratchFolder,
  startPinlist,
  startRedis,
  whenReady,
} from '../processes';

const SECONDS: number = 2;

function figureIn(output: string, pattern: RegExp, failure: RegExp): number {
  const match: RegExpExecArray | null = pattern.exec(output);
  if (match === null || failure.test(output)) throw new Error(`the load generator says: ${output}`);
  return Number(match[1]);
}

/** h2load cannot see a gRPC status, so the server's own counts are checked. */
async function requireNoRefusals({ http }: Pinlist): Promise<void> {
  const metrics: string = await (await fetch(`http://${http}/metrics`)).text();
  const refused: string | undefined = /^pinlist_requests_total.*code="(?!OK|CANCELLED).*/m.exec(
    metrics,
  )?.[0];
  if (refused !== undefined) throw new Error(`pinlist refused: ${refused}`);
}

/** One Insert to a request, and one request at a time on each connection. */
export async function singleCalls(): Promise<Figure[]> {
  const pinlist: Pinlist = await startPinlist();
  const empty: Pinlist = await whenReady(
    new Process(process.execPath, [join(__dirname, '../empty-server.js')]),
  );
  const redis: Redis = await startRedis();
  const [script, message] = ['insert.lua', 'insert.grpc'].map((name) =>
    join(scratchFolder(), name),
  );
  writeFileSync(
    script,
    `wrk.method = 'POST'; wrk.headers['content-type'] = 'application/json'; wrk.body = '{"values":["${textOf(0)}"]}'`,
  );
  writeFileSync(message, framed(encode(InsertRequest, { list: 'q', values: [VALUE] })));

  const wrk =
    ({ http }: Pinlist) =>
    async (): Promise<number> =>
      figureIn(
        await outputOf('wrk', [
          '-t1',
          `-c${CONNECTIONS}`,
          `-d${SECONDS}s`,
          '-s',
          script,
          `http://${http}/v1/lists/q/insert`,
        ]),
        /Requests\/sec:\s+([\d.]+)/,
        /Non-2xx|Socket errors/,
      );
  const headers: string[] = ['-H', 'content-type: application/grpc', '-H', 'te: trailers'];
  const h2load =
    ({ grpc }: Pinlist) =>
    async (): Promise<number> =>
      figureIn(
        await outputOf('h2load', [
          `-c${CONNECTIONS}`,
          `-D${SECONDS}`,
          '-d',
          message,
          ...headers,
          `http://${grpc}${OPERATIONS.insert.path}`,
        ]),
        /([\d.]+) req\/s/,
        /[1-9]\d* (failed|errored)/,
      );
  const [http, emptyHttp, grpc, emptyGrpc, rpush] = await alternate([
    wrk(pinlist),
    wrk(empty),
    h2load(pinlist),
    h2load(empty),
    async () =>
      figureIn(
        await outputOf('valkey-benchmark', [
          '-p',
          `${redis.port}`,
          '-c',
          `${CONNECTIONS}`,
          '-n',
          '100000',
          '--csv',
          'RPUSH',
          'q',
          textOf(0),
        ]),
        /^"RPUSH.*?","([\d.]+)"/m,
        /Error/,
      ),
  ]);
  await requireNoRefusals(pinlist);
  return [
    versus('single calls, HTTP', 'ops/s', 'an empty handler', [http, emptyHttp]),
    versus('single calls, gRPC', 'ops/s', 'an empty handler', [grpc, emptyGrpc]),
    versus('single calls, HTTP', 'ops/s', 'Valkey RPUSH', [http, rpush]),
    versus('single calls, gRPC', 'ops/s', 'Valkey RPUSH', [grpc, rpush]),
  ];
}
