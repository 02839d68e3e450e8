import { once } from 'node:events';
import { type AddressInfo, isIPv6, type Server } from 'node:net';
import { StartupError } from '../config/settings';

const CAUSES: Partial<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'permission denied',
  EADDRNOTAVAIL: 'this machine has no such address',
};

/** Returns the `host:port` that it got. `flag` is the one that sets the port. */
export async function listen(
  server: Server,
  host: string,
  port: number,
  flag: string,
): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error: unknown) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const where: string = `${host}:${port} (--host, ${flag})`;
    throw new StartupError(`cannot listen on ${where}: ${CAUSES[code] ?? message}`);
  }
  const { address, port: bound } = server.address() as AddressInfo;
  return `${isIPv6(address) ? `[${address}]` : address}:${bound}`;
}
