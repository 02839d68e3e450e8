import {
  createFileRegistry,
  create,
  fromBinary,
  fromJson,
  type JsonObject,
  toBinary,
  toJson,
} from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { asIs, FILE_DESCRIPTORS } from '@pinlist/protocol';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromGrpc, toGrpc } from '../load/k6/protocol/grpc';
import { toHttp } from '../load/k6/protocol/http';
import type { Call } from '../load/k6/protocol/messages';
import { type Target, targetOf } from '../load/k6/protocol/target';
import { cache } from '../load/k6/scenarios/cache';
import { layouts } from '../load/k6/scenarios/layouts';
import { lru } from '../load/k6/scenarios/lru';
import { queue } from '../load/k6/scenarios/queue';
import { reorder } from '../load/k6/scenarios/reorder';
import { retries } from '../load/k6/scenarios/retries';
import { scan } from '../load/k6/scenarios/scan';
import { cleanUp, type Run, type Steps } from '../load/k6/scenarios/scenario';
import { splice } from '../load/k6/scenarios/splice';
import { grpcClient, metadataOf, overHttp } from './support/api';
import { ROOT, type Server, startServer } from './support/server';
import { bearer, writeTokens } from './support/tokens';

const SCENARIOS = { queue, retries, reorder, lru, cache, scan, splice, layouts };
const USERS = 4;
const TURNS = 3;
const TOKEN = 'load';

type Send = (call: Call) => Promise<unknown>;

let server: Server;
beforeAll(async () => {
  server = await startServer(['--tokens-file', writeTokens({ [TOKEN]: ['write', 'default'] })]);
});

function httpSender({ httpUrl, headers }: Target): Send {
  return async (call) => {
    const { method, path, body } = toHttp(call);
    const response = await fetch(httpUrl + path, { method, headers, body });
    if (!response.ok) throw new Error(`${call.name}: ${await response.text()}`);
    return response.json();
  };
}

/** Goes through the standard JSON mapping, with defaults written out, and not through pinlist's. */
function grpcSender({ grpcAddress, headers }: Target): Send {
  const file = FILE_DESCRIPTORS.map((descriptor) =>
    fromBinary(FileDescriptorProtoSchema, Buffer.from(descriptor, 'base64')),
  );
  const registry = createFileRegistry(create(FileDescriptorSetSchema, { file }));
  const client = grpcClient({ ...server, grpc: grpcAddress });
  return async (call) => {
    const { method, message } = toGrpc(call, (text) => Buffer.from(text).toString('base64'));
    const [service, rpc] = method.split('/');
    const { input, output } = registry
      .getService(service)!
      .methods.find(({ name }) => name === rpc)!;
    const bytes = Buffer.from(toBinary(input, fromJson(input, message as JsonObject)));
    const answer = await new Promise<Buffer>((resolve, reject) => {
      client.makeUnaryRequest(
        `/${method}`,
        asIs,
        asIs,
        bytes,
        metadataOf(headers),
        (error, reply) => (error ? reject(error) : resolve(reply!)),
      );
    });
    const json = toJson(output, fromBinary(output, answer), { alwaysEmitImplicit: true });
    return fromGrpc(json, (text) => Buffer.from(text, 'base64').toString());
  };
}

/** Returns the names of the calls that it sent. */
async function drive(steps: Steps, send: Send) {
  const names: string[] = [];
  for (let step = steps.next(); !step.done; step = steps.next(await send(step.value))) {
    names.push(step.value.name);
  }
  return names;
}

describe.each(['http', 'grpc'])('over %s', (TRANSPORT) => {
  let send: Send;
  beforeAll(() => {
    const target = targetOf({
      TRANSPORT,
      PINLIST_HTTP: `${server.http}/`,
      PINLIST_GRPC: server.grpc,
      PINLIST_TOKEN: TOKEN,
    });
    send = { http: httpSender, grpc: grpcSender }[target.transport](target);
  });

  test.each(Object.entries(SCENARIOS))(
    '%s passes its checks, and deletes what it made and no more',
    async (name, scenario) => {
      const api = overHttp(server, bearer(TOKEN));
      await api.put({ table: 'other', key: 'a', value: 'a', list: 'other' });
      const checks: { claim: string; holds: boolean }[] = [];
      const run: Run = {
        prefix: `${TRANSPORT}-${name}-`,
        check: (claim, holds) => checks.push({ claim, holds }),
        report: () => undefined,
      };

      await drive(scenario.prepare(run), send);
      const sent: string[] = [];
      const users = Array.from({ length: USERS }, async () => {
        for (let turn = 0; turn < TURNS; turn++) {
          sent.push(...(await drive(scenario.iterate(run, turn), send)));
        }
      });
      await Promise.all(users);
      await drive(scenario.verify(run), send);
      await drive(cleanUp(run), send);

      expect(checks.filter(({ holds }) => !holds)).toEqual([]);
      expect(checks.length).toBeGreaterThan(USERS * TURNS);
      // A threshold on a name that is never sent could not fail.
      expect(sent).toEqual(expect.arrayContaining(scenario.timed));
      expect((await api.listLists()).lists).toMatchObject([{ name: 'other' }]);
      expect((await api.listTables()).tables).toMatchObject([{ name: 'other' }]);
    },
  );
});

test.each([
  ['retries', 'maxAttempts', 4, 'a failed job is delayed, or dead after its last attempt'],
  ['retries', 'error', 'another', 'a retry has the last error'],
  ['cache', 'maxLength', 0, 'the cache stays within its cap'],
  ['cache', 'deleteDropped', false, 'what leaves the list leaves the table'],
  ['cache', 'ttlMs', 600_000, 'an expired entry is a miss'],
] as const)('%s notices if the server takes %s as %j', async (name, field, wrong, claim) => {
  const send = httpSender(targetOf({ PINLIST_HTTP: server.http, PINLIST_TOKEN: TOKEN }));
  const sendWrongly: Send = (call) => {
    const json = JSON.stringify(call, (key, value: unknown) => (key === field ? wrong : value));
    return send(JSON.parse(json));
  };
  const failed: string[] = [];
  const run: Run = {
    prefix: `wrong-${field}-`,
    check: (each, holds) => holds || failed.push(each),
    report: () => undefined,
  };
  await drive(SCENARIOS[name].prepare(run), sendWrongly);
  await drive(SCENARIOS[name].iterate(run, 0), sendWrongly);
  await drive(cleanUp(run), send);
  expect(failed).toContain(claim);
});

test('empty variables mean the defaults, and an unknown transport is refused', () => {
  expect(targetOf({ TRANSPORT: '', PINLIST_HTTP: '', PINLIST_TOKEN: '' })).toEqual({
    transport: 'http',
    httpUrl: 'http://127.0.0.1:7470',
    grpcAddress: '127.0.0.1:7471',
    headers: {},
  });
  expect(() => targetOf({ TRANSPORT: 'udp' })).toThrow('TRANSPORT must be http or grpc');
});

test('each import is a module of k6 or has its extension, which tsc does not demand', () => {
  const folder = join(ROOT, 'load/k6');
  const imports = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) => [...readFileSync(join(folder, path), 'utf8').matchAll(/ from '(.+)';/g)])
    .map(([, specifier]) => specifier);
  expect(imports).toContain('k6/http');
  expect(imports.filter((specifier) => !/^k6(\/|$)|^\..+\.ts$/.test(specifier))).toEqual([]);
});
