import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { PATIENT_STOP } from './preload';

/** An OTLP receiver, and the variables that make a server export to it. */
export async function startReceiver() {
  const bodies: string[] = [];
  const receiver = createServer((request, response) => {
    void request.toArray().then((chunks) => [bodies.push(chunks.join('')), response.end('{}')]);
  });
  await once(receiver.unref().listen(0, '127.0.0.1'), 'listening');
  const env = {
    ...PATIENT_STOP,
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${(receiver.address() as AddressInfo).port}`,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_BSP_SCHEDULE_DELAY: '50',
  };
  const spans = (): any[] =>
    bodies.flatMap((body) => JSON.parse(body).resourceSpans[0].scopeSpans[0].spans);
  /** The spans of the requests whose first op was on that list. */
  const spansOn = (list: string) =>
    spans().filter(({ attributes }) =>
      attributes.some(
        ({ key, value }: any) => key === 'pinlist.list' && value.stringValue === list,
      ),
    );
  return { env, bodies, spans, spansOn };
}
