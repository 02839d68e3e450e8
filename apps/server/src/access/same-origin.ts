import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { quote, refusal } from '@pinlist/protocol';
import type { AllowedOrigins } from './allowed-origins';

/** Without tokens, all that keeps a web page out is what its browser says about the request. */
export function requireSameOrigin(
  headers: IncomingHttpHeaders,
  allowedHosts: readonly string[],
  allowedOrigins: AllowedOrigins,
): void {
  const { host = '', origin, 'sec-fetch-site': site = 'none' } = headers;
  const name: string = host.replace(/:\d*$/, '').toLowerCase();
  if (!isOwnName(name) && !allowedHosts.includes(name)) {
    const advice: string = 'add it to --allowed-hosts, or use tokens';
    throw refusal(
      'PERMISSION_DENIED',
      `the host name ${quote(name)} is not this server's; ${advice}`,
    );
  }
  if (allowedOrigins.has(origin)) return;
  if (isForeign(headers) || (site !== 'none' && site !== 'same-origin')) {
    throw refusal(
      'PERMISSION_DENIED',
      'a web page from another origin cannot use this server, unless --allowed-origins names it',
    );
  }
}

export function isForeign({ origin, host = '' }: IncomingHttpHeaders): boolean {
  return origin !== undefined && origin.replace(/^https?:\/\//, '') !== host;
}

/** DNS rebinding needs a public name, and such a name has a dot. */
function isOwnName(name: string): boolean {
  return (
    !name.includes('.') || isIP(name) !== 0 || name.startsWith('[') || name.endsWith('.localhost')
  );
}
