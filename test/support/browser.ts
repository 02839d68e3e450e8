import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';
import { chromium } from 'playwright-core';

/** The browser's own services stay off, and could reach no host but the server's anyway. */
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-sync',
  '--no-pings',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export function launchBrowser() {
  return chromium.launch({ executablePath: '/usr/bin/chromium', args: OFFLINE });
}

/** Serves `target` under `prefix`, and nothing outside it. While `target` is away it answers 502. */
export async function startPrefixProxy(target: string, prefix: string) {
  const proxy = createServer((request, response) => {
    const { url = '', method, headers } = request;
    if (!url.startsWith(`${prefix}/`)) return void response.writeHead(404).end();
    const upstream = forward(target + url.slice(prefix.length), { method, headers }, (answer) =>
      pipeline(answer, response.writeHead(answer.statusCode!, answer.headers), () => undefined),
    );
    upstream.on('error', () => response.headersSent || response.writeHead(502).end('Bad Gateway'));
    request.pipe(upstream);
  });
  await once(proxy.unref().listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
}
