import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { overHttp } from './support/api';
import { metric, type Server, startServer } from './support/server';

let server: Server;
beforeAll(async () => (server = await startServer()));

/** Sends the bytes as they are, which `fetch` would not. */
async function send(line: string | Buffer, body: string | Buffer = '', headers = '') {
  const socket = connect(Number(new URL(server.http).port), '127.0.0.1');
  const rest = ` HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n${headers}content-length: ${Buffer.byteLength(body)}\r\n\r\n`;
  socket.write(Buffer.concat([line, rest, body].map((part) => Buffer.from(part))));
  const [head, payload] = (await text(socket)).split('\r\n\r\n');
  return { status: Number(head.split(' ')[1]), head, json: JSON.parse(payload) };
}

const INSERT = 'POST /v1/lists/a/insert';
const utf16 = (json: string) => Buffer.from(json, 'utf16le');

test.each<[string, string | Buffer, string]>([
  ['no content type', '{"values":["é"]}', ''],
  [
    'the content type of curl -d',
    '{"values":["é"]}',
    'content-type: application/x-www-form-urlencoded\r\n',
  ],
  ['a malformed content type', '{"values":["é"]}', 'content-type: json\r\n'],
  ['a byte-order mark', '\ufeff{"values":["é"]}', 'content-type: application/json\r\n'],
  ['UTF-16 with a mark', utf16('\ufeff{"values":["é"]}\r\n'), ''],
  ['UTF-16 without one', utf16('{"values":["é"]}'), ''],
  ['big-endian UTF-16', utf16('\ufeff{"values":["é"]}').swap16(), ''],
  ['an enum in capitals', '{"values":["é"],"at":{"end":"BACK"}}', ''],
  ['null for a default', '{"values":[{"base64":"w6k"}],"at":null}', ''],
])('a body with %s works', async (_, body, headers) => {
  expect((await send(INSERT, body, headers)).status).toBe(200);
  expect((await send('POST /v1/lists/a/pop')).json.elements).toMatchObject([{ value: 'é' }]);
});

test('snake_case works in bodies and queries', async () => {
  await send(INSERT, '{"values":["x"]}');
  expect(
    (await send('GET /v1/lists/a/elements?omit_values', '{}')).json.elements[0].value,
  ).toBeUndefined();
  expect(
    (await send('POST /v1/lists/a/pop', '{"omit_values":true}')).json.elements[0].value,
  ).toBeUndefined();
});

test.each<[string, string | Buffer, number, string]>([
  [INSERT, '{"valeus":[]}', 400, 'unknown field "valeus"'],
  [INSERT, '{"__proto__":{}}', 400, 'unknown field "__proto__"'],
  [INSERT, '{"values":["a"],"at":{"before":{"id":1}}}', 400, '"at.before.id"'],
  [INSERT, '{"values":["a"],"values":["b"]}', 400, '"values" is given twice'],
  [INSERT, '{"values":[1]}', 400, 'values[0] must be a string'],
  [INSERT, '{"values":[{"a":1}]}', 400, 'stringify'],
  [INSERT, '{"values":[{"base64":"a b"}]}', 400, 'not base64'],
  [INSERT, '{"values":["\\ud800"]}', 400, 'lone surrogate'],
  [INSERT, '{"values":["a"],"at":"front"}', 400, 'at must be an object with one of end'],
  [INSERT, '{"values":["a"],"at":{"end":"front","index":0}}', 400, 'exactly one'],
  [INSERT, '{"values":["a"],"list":"b"}', 400, 'differs'],
  [INSERT, Buffer.from('{"values":["é"]}', 'latin1'), 400, 'not valid UTF-8'],
  [INSERT, utf16('\ufeff{"values":["\ud800"]}'), 400, 'not valid UTF-16'],
  [INSERT, '{"values":', 400, 'not JSON'],
  [INSERT, '[]', 400, 'a JSON object'],
  [INSERT, '['.repeat(100), 400, 'nested'],
  [INSERT, JSON.stringify({ values: Array(10_001).fill('') }), 413, '10000'],
  [`${INSERT}?values=a`, '', 400, 'not the query'],
  ['POST /v1/lists/a/pop', '{"count":-1}', 400, 'count must be an integer'],
  ['POST /v1/lists/a/move', '{"element":{"handle":9007199254740993}}', 400, 'send it as a string'],
  ['POST /v1/lists/a/move', '{"element":{"handle":42}}', 404, 'handle 42'],
  ['GET /v1/lists/a/elements', '{"limit":1}', 400, 'not the body'],
  ['DELETE /v1/elements/1', '{"ifVersion":"1"}', 400, 'not the body'],
  ['GET /v1/lists/a/elements?limit=1&limit=2', '', 400, 'twice'],
  ['GET /v1/lists/a/elements?from=front', '', 400, 'from.end'],
  ['GET /v1/lists?prefix=%ff', '', 400, 'UTF-8'],
  ['GET /v1/lists/%ff', '', 400, 'UTF-8'],
  ['GET /v1/lists/é', '', 400, 'percent-encode'],
  ['GET /v1/elements/x', '', 400, 'element.handle'],
  ['GET /v1/lists/', '', 404, 'no route'],
  ['GET /v1/lists/a/', '', 404, 'no route'],
  ['PATCH /v1/lists/', '', 404, 'no route'],
  ['POST /v1/lists/a', '', 405, 'it takes GET or PUT or PATCH or DELETE'],
  ['POST /v1/lists/a', '{}', 405, 'it takes GET or PUT or PATCH or DELETE'],
  ['QUERY /v1/lists/a', '{}', 405, 'it takes GET or PUT or PATCH or DELETE'],
  ['GET /v1/lists/a/pop', '', 405, 'it takes POST'],
])('%s (%#) is refused by name', async (line, body, status, detail) => {
  const answer = await send(line, body);
  expect(answer.json).toMatchObject({ status, detail: expect.stringContaining(detail) });
  expect(answer.status).toBe(status);
  expect(answer.head).toContain('application/problem+json');
});

test.each([
  ['POST /v1/lists/a?x=1', '', 405, 'ROUTE_NOT_FOUND', /^allow: GET, HEAD, PUT, PATCH, DELETE$/m],
  ['POST /healthz', '', 405, 'ROUTE_NOT_FOUND', /^allow: GET, HEAD$/m],
  [INSERT, 'content-encoding: gzip\r\n', 415, 'INVALID_ARGUMENT', /^accept-encoding: identity$/m],
  [INSERT, 'expect: more\r\n', 417, 'INVALID_ARGUMENT', /^connection: close$/m],
])('%s with %j is a %d', async (line, headers, status, reason, header) => {
  const answer = await send(line, '{}', headers);
  expect(answer).toMatchObject({ status, json: { status, reason } });
  expect(answer.head).toMatch(header);
});

test('the docs page loads only what this server has', async () => {
  const page = await (await fetch(`${server.http}/docs`)).text();
  const links = [...page.matchAll(/(?:src|href)="(?!data:)([^"]+)"/g)].map(
    ([, link]) => new URL(link, `${server.http}/docs`),
  );
  expect(links.map(({ origin }) => origin)).toEqual(Array(3).fill(server.http));
  for (const link of links) expect((await (await fetch(link)).text()).length).toBeGreaterThan(50);
});

test('ops are counted and timed by operation and transport, in batches too', async () => {
  await overHttp(server).batch({ ops: Array(200).fill({ getTable: { table: 'missing' } }) });
  const labels = ['operation="getTable"', 'transport="http"'];
  expect(await metric(server, 'pinlist_operations_total', ...labels, 'code="NOT_FOUND"')).toBe(200);
  expect(await metric(server, 'pinlist_operation_duration_seconds_count', ...labels)).toBe(4);
  expect(await metric(server, 'pinlist_request_duration_seconds_count', 'operation="batch"')).toBe(
    1,
  );
});
