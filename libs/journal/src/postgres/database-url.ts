import { StorageError } from '../errors';

/** One of the hosts that a database URL names, in URLs that node-postgres understands. */
export interface HostUrls {
  /** With its port, as it was written. */
  readonly host: string;
  readonly url: string;
  /** Where to go on without TLS, if the server has none and the URL allows that. */
  readonly plainUrl: string | undefined;
}

const PARTS: RegExp = /^(postgres(?:ql)?:\/\/(?:[^/?]*@)?)([^/?]*)([^?]*)\??(.*)$/s;
/** node-postgres treats these as `verify-full`, and prints a long warning unless it is told so. */
const VERIFYING_MODES: readonly string[] = ['prefer', 'require', 'verify-ca'];

/** Splits `postgres://user@a:5432,b:5432/db` by host, in the order given. */
export function hostsIn(url: string): HostUrls[] {
  const parts: RegExpExecArray | null = PARTS.exec(url);
  if (parts === null) throw new StorageError('the database URL must start with postgres://');
  const [, start, hosts, path, query] = parts;
  const settings: URLSearchParams = new URLSearchParams(query);
  const mode: string | undefined = settings.get('sslmode') ?? process.env.PGSSLMODE;
  const verifies: boolean =
    VERIFYING_MODES.includes(settings.get('sslmode') ?? '') &&
    settings.get('uselibpqcompat') !== 'true';
  return hosts.split(',').map((host) => {
    // Of two settings with one name, the later counts.
    const base: string = `${start}${host}${path}?${query}`;
    return {
      host,
      url: verifies ? `${base}&sslmode=verify-full` : base,
      plainUrl: mode === 'prefer' ? `${base}&sslmode=disable` : undefined,
    };
  });
}
