import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

const proxies: { close: () => void }[] = [];
afterAll(() => proxies.forEach((proxy) => proxy.close()));

/** A TCP proxy on loopback whose target and faults a test sets. */
export async function startProxy(target: string) {
  const sockets = new Set<Socket>();
  let isHeld = false;
  const server = createServer((client) => {
    if (proxy.isDown) return void client.destroy();
    const [host, port] = proxy.target.split(':');
    const upstream = connect(Number(port), host);
    const pairs = [
      [client, upstream, false],
      [upstream, client, true],
    ] as const;
    for (const [from, to, isAnswer] of pairs) {
      sockets.add(from.setNoDelay());
      from.on('data', (chunk) => proxy.passes(isAnswer, chunk, client) && to.write(chunk));
      if (isHeld) from.pause();
      from.on('error', () => undefined).on('close', () => [sockets.delete(from), to.destroy()]);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    target,
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** New connections are closed at once. */
    isDown: false,
    /** Bytes that do not pass are dropped. */
    passes: (() => true) as (isAnswer: boolean, chunk: Buffer, client: Socket) => boolean,
    /** Calls `instead` for the answer to a request with that text. Other connections go on. */
    loseAnswerTo: (text: string, instead: () => void) => {
      const askers = new Set<Socket>();
      proxy.passes = (isAnswer, chunk, client) => {
        if (!isAnswer && chunk.includes(text)) askers.add(client);
        const isLost = isAnswer && askers.has(client);
        if (isLost) instead();
        return !isLost;
      };
    },
    /** Bytes wait until `release`, as in a partition that TCP outlasts. */
    hold: () => {
      isHeld = true;
      for (const socket of sockets) socket.pause();
    },
    release: () => {
      isHeld = false;
      for (const socket of sockets) socket.resume();
    },
    cut: () => sockets.forEach((socket) => socket.destroy()),
    close: () => [server.close(), proxy.cut()],
  };
  proxies.push(proxy);
  return proxy;
}
