import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { ALL_OPERATIONS, asIs, type Operation, toJson } from '@pinlist/protocol';
import fc from 'fast-check';
import { anyDamage, anyMessage, runs } from '../libs/protocol/src/testing/arbitraries';
import { type Api, grpcClient, overGrpc, overHttp, refusalOf, wire } from './support/api';
import { metric, type Server, startServer } from './support/server';

const UNARY = ALL_OPERATIONS.filter(({ responseStream }) => !responseStream);
const NAMES = ['a', 'b', 'default', 'main'];

let server: Server;
let apis: Api[];
/** Handles and cursors that the server gave out. */
const ids: string[] = [];

beforeAll(async () => {
  server = await startServer(['--durability', 'memory', '--max-memory', '16MiB']);
  apis = [overHttp(server), overGrpc(server)];
});

afterEach(async () => {
  expect(await metric(server, 'pinlist_operations_total', 'code="INTERNAL"')).toBe(0);
  expect(server.logs.filter(({ level }) => level === 'error')).toEqual([]);
});

async function restock() {
  ids.length = 0;
  const ops = ['a', 'b'].flatMap((name) => [
    { put: { table: name, key: name, value: 'x', list: name } },
    { insert: { list: name, values: ['y', 'z'] } },
    { openCursor: { list: name } },
  ]);
  const { results } = await apis[0].batch({ ops });
  ids.push('0', ...(JSON.stringify(results).match(/(?<="(handle|cursor)":"|\[")\d+/g) ?? []));
}

/** Random fields name nothing that exists, so most are swapped for ones that do. */
function plausible(json: object, picks: Iterator<number>) {
  const swap = (field: string, value: unknown) => {
    const pick: number = picks.next().value;
    if (field === 'waitMs') return pick % 3;
    if (pick % 8 === 7) return value;
    if (field === 'ifVersion' || field === 'pageToken') return undefined;
    if (typeof value === 'number') return pick % 3;
    if (typeof value !== 'string' || /^(end|layout|linkage|overflow|base64)$/.test(field)) {
      return value;
    }
    if (/^(handle|cursor|maxMemoryBytes)$/.test(field)) return ids[pick % ids.length];
    return NAMES[pick % (/^(class|link|name)$/.test(field) ? 4 : 2)];
  };
  const narrow = (field: string, value: any) => {
    // A Ref takes a handle, or a table and a key.
    const isRef =
      field !== '' && (value?.handle ?? value?.key) !== undefined && !('value' in value);
    if (!isRef || picks.next().value % 8 === 7) return swap(field, value);
    return value.handle === undefined ? { table: 'a', key: 'a' } : { handle: '1' };
  };
  return JSON.parse(JSON.stringify(json, narrow));
}

const anyRequest = fc.oneof(
  ...UNARY.map((operation) =>
    fc
      .tuple(anyMessage(operation.request), fc.infiniteStream(fc.noBias(fc.nat())))
      .map(([message, picks]): [Operation, () => any] => [
        operation,
        () => plausible(toJson(operation.request, message), picks),
      ]),
  ),
);

function expectNoFault({ code, reason }: any) {
  expect(reason).toEqual(expect.any(String));
  expect(['INTERNAL', 'UNKNOWN', 'UNAVAILABLE']).not.toContain(code);
}

test('random requests get an answer or a refusal, on both transports', async () => {
  const answered = new Set<string>();
  const anyRound = fc.array(fc.tuple(anyRequest, fc.nat(1)), { minLength: 25, maxLength: 25 });
  const property = fc.asyncProperty(anyRound, async (round) => {
    await restock();
    for (const [[{ name }, request], transport] of round) {
      await apis[transport][name](request()).then(() => answered.add(name), expectNoFault);
    }
  });
  await fc.assert(property, { ...runs(16), endOnFailure: true });
  expect(answered.size).toBeGreaterThan(UNARY.length / 2);
});

test('so do damaged gRPC messages', async () => {
  await restock();
  const client = grpcClient(server);
  const property = fc.asyncProperty(anyRequest, anyDamage, async ([operation, request], damage) => {
    const bytes = damage(wire(operation, request()));
    // Damage can make a Pop wait.
    const options = { deadline: Date.now() + (operation.name === 'pop' ? 100 : 60_000) };
    const error = await new Promise((resolve) =>
      client.makeUnaryRequest(operation.path, asIs, asIs, bytes, options, resolve),
    );
    const refusal = error === null ? undefined : refusalOf(error);
    if (refusal === undefined) return;
    if (operation.name !== 'pop' || refusal.code !== 'DEADLINE_EXCEEDED') expectNoFault(refusal);
  });
  await fc.assert(property, { ...runs(300), endOnFailure: true });
});

const anyHeader = fc.tuple(
  fc.constantFrom(
    ...'content-type content-encoding transfer-encoding origin expect upgrade accept'.split(' '),
    ...'pinlist-namespace idempotency-key authorization traceparent'.split(' '),
  ),
  fc.oneof(fc.string(), fc.constantFrom('chunked', 'null', 'a/b; c', '100-continue', 'é')),
);

test('so do damaged HTTP requests, with any headers', async () => {
  await restock();
  const anyParts = fc.tuple(anyRequest, fc.array(anyHeader, { maxLength: 2 }), anyDamage);
  const property = fc.asyncProperty(anyParts, async ([[{ routes }, request], headers, damage]) => {
    const [{ method, path }] = routes;
    const fields = request();
    const url = path.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(fields[name] ?? ids[1]));
    const body = JSON.stringify(fields);
    const lines = [
      `${method} ${url} HTTP/1.1`,
      'host: localhost',
      `content-length: ${Buffer.byteLength(body)}`,
      ...headers.map((header) => header.join(': ')),
    ];
    const socket = connect(Number(new URL(server.http).port), '127.0.0.1');
    socket.end(damage(Buffer.from(`${lines.join('\r\n')}\r\n\r\n${body}`)));
    expect(await text(socket)).not.toMatch(/HTTP\/1.1 5(?!07)/);
  });
  await fc.assert(property, { ...runs(400), endOnFailure: true });
});
