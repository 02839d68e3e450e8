import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { overGrpc, overHttp, overPipeline, refuses } from './support/api';
import { startServer, until } from './support/server';
import { bearer, writeTokens } from './support/tokens';

const PARENT = 'b7ad6b7169203331';

test('traces reach an OTLP receiver, continue the caller’s, and hold no secrets', async () => {
  const bodies: string[] = [];
  const receiver = createServer((request, response) => {
    void request.toArray().then((chunks) => [bodies.push(chunks.join('')), response.end('{}')]);
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  const server = await startServer(
    ['--log-level', 'debug', '--tokens-file', writeTokens({ 'secret-token': ['write', '*'] })],
    {
      env: {
        OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${(receiver.address() as AddressInfo).port}`,
        OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      },
    },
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
  await server.stop();
  receiver.close();

  const [{ resource }] = JSON.parse(bodies[0]).resourceSpans;
  expect(resource.attributes).toContainEqual({
    key: 'service.name',
    value: { stringValue: 'pinlist' },
  });
  const spans = bodies.flatMap((body) => JSON.parse(body).resourceSpans[0].scopeSpans[0].spans);
  for (const [index, traceId] of traces.entries()) {
    const wait = spans.find(
      (span) => span.traceId === traceId && span.name === 'wait for the journal',
    );
    expect(spans.find(({ spanId }) => spanId === wait.parentSpanId)).toMatchObject({
      traceId,
      parentSpanId: PARENT,
      name: `pinlist.v1.Pinlist/${index === 2 ? 'Pipeline' : 'Put'}`,
      attributes: expect.arrayContaining([{ key: 'pinlist.list', value: { stringValue: 'jobs' } }]),
    });
    expect(server.logs).toContainEqual(
      expect.objectContaining({ trace_id: traceId, span_id: wait.parentSpanId }),
    );
  }
  expect(bodies.join() + JSON.stringify(server.logs)).not.toMatch(/secret|tokens\.json/);
});

test('without the variables there are no spans, and logs still name the caller’s trace', async () => {
  const server = await startServer(['--log-level', 'debug']);
  await overHttp(server, { traceparent: `00-${'a'.repeat(32)}-${PARENT}-01` }).listLists();
  const line = await until(() => server.logs.find(({ operation }) => operation === 'listLists'));
  expect([line.trace_id, line.span_id]).toEqual(['a'.repeat(32), undefined]);
});
