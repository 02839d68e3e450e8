import { overGrpc, overHttp, overPipeline, refuses } from './support/api';
import { httpHead, httpSocket } from './support/raw';
import { startServer, until, waitersAre } from './support/server';
import { bearer, writeTokens } from './support/tokens';
import { startReceiver } from './support/traces';

const SERVICE = 'pinlist.v1.Pinlist';
const PARENT = 'b7ad6b7169203331';

test('traces reach an OTLP receiver, continue the caller’s, and hold no secrets', async () => {
  const { env, bodies, spans: received } = await startReceiver();
  const server = await startServer(
    ['--log-level', 'debug', '--tokens-file', writeTokens({ 'secret-token': ['write', '*'] })],
    { env: { ...env, PINLIST_ALLOWED_ORIGINS: '*' } },
  );
  const traces = ['1', '2', '3'].map((digit) => digit.repeat(32));
  for (const [index, over] of [overHttp, overGrpc, overPipeline].entries()) {
    const api = over(server, {
      ...bearer('secret-token'),
      traceparent: `00-${traces[index]}-${PARENT}-01`,
    });
    await api.put({ table: 't', key: 'secret-key', value: 'secret-value', list: 'jobs' });
    await refuses(
      api.getElement({ element: { table: 't', key: 'secret-other' } }),
      'ELEMENT_NOT_FOUND',
    );
  }
  await refuses(
    overGrpc(server, { ...bearer('secret-token'), 'pinlist-namespace': 'x' }).listLists(),
    'NAMESPACE_NOT_FOUND',
  );
  await fetch(`${server.http}/v1/tables/t/secret-typo`);
  const scraped = { ...server, headers: bearer('secret-token') };
  const body = '{"waitMs":600000}';
  const head = httpHead('POST /v1/lists/none/pop', body.length);
  const leaving = httpSocket(server);
  leaving.write(head.replace('\r\n', '\r\nauthorization: Bearer secret-token\r\n') + body);
  await waitersAre(scraped, 1);
  leaving.resetAndDestroy();
  await waitersAre(scraped, 0);
  await fetch(`${server.http}/healthz`, { method: 'DELETE' });
  await fetch(`${server.http}/v1/tables/t/entries/secret-key`, {
    method: 'OPTIONS',
    headers: { origin: 'https://app.example.com', 'access-control-request-method': 'PUT' },
  });
  await server.stop();

  const [{ resource }] = JSON.parse(bodies[0]).resourceSpans;
  expect(resource.attributes).toContainEqual({
    key: 'service.name',
    value: { stringValue: 'pinlist' },
  });
  const spans = received();
  for (const [index, traceId] of traces.entries()) {
    const wait = spans.find(
      (span) => span.traceId === traceId && span.name === 'wait for the journal',
    );
    expect(spans.find(({ spanId }) => spanId === wait.parentSpanId)).toMatchObject({
      traceId,
      parentSpanId: PARENT,
      name: ['PUT /v1/tables/{table}/entries/{key}', `${SERVICE}/Put`, `${SERVICE}/Pipeline`][
        index
      ],
      kind: 2,
      attributes: expect.arrayContaining([{ key: 'pinlist.list', value: { stringValue: 'jobs' } }]),
    });
    expect(server.logs).toContainEqual(
      expect.objectContaining({ trace_id: traceId, span_id: wait.parentSpanId }),
    );
  }
  const attributesOf = (name: string) =>
    Object.fromEntries(
      spans
        .find((span) => span.name === name)
        .attributes.map(({ key, value }: any) => [key, Object.values(value)[0]]),
    );
  expect(attributesOf('GET /v1/tables/{table}/entries/{key}')).toMatchObject({
    'http.request.method': 'GET',
    'http.route': '/v1/tables/{table}/entries/{key}',
    'http.response.status_code': 404,
    'url.path': '/v1/tables/t/entries/REDACTED',
    'url.scheme': 'http',
    'pinlist.reason': 'ELEMENT_NOT_FOUND',
  });
  expect(attributesOf(`${SERVICE}/ListLists`)).toMatchObject({
    'rpc.system.name': 'grpc',
    'rpc.method': `${SERVICE}/ListLists`,
    'rpc.status_code': 'NOT_FOUND',
  });
  expect(attributesOf('GET')).toMatchObject({ 'pinlist.reason': 'ROUTE_NOT_FOUND' });
  expect(attributesOf('DELETE')).toMatchObject({ 'http.response.status_code': 405 });
  expect(attributesOf('OPTIONS')).toMatchObject({ 'http.response.status_code': 204 });
  const unanswered = attributesOf('POST /v1/lists/{list}/pop');
  expect([unanswered['pinlist.reason'], unanswered['http.response.status_code']]).toEqual([
    'CANCELLED',
    undefined,
  ]);
  // A caller's own mistake is no error of the server's span, but the stop that ended the Pipeline is.
  const errors = spans.filter(({ status }) => status.code === 2);
  expect(errors.map(({ name }) => name)).toEqual([`${SERVICE}/Pipeline`]);
  expect(bodies.join() + JSON.stringify(server.logs)).not.toMatch(/secret|tokens\.json/);
});

test('without the variables there are no spans, and logs still name the caller’s trace', async () => {
  const server = await startServer(['--log-level', 'debug']);
  await overHttp(server, { traceparent: `00-${'a'.repeat(32)}-${PARENT}-01` }).listLists();
  const line = await until(() => server.logs.find(({ operation }) => operation === 'listLists'));
  expect([line.trace_id, line.span_id]).toEqual(['a'.repeat(32), undefined]);
});
