import type { Failure } from '@pinlist/protocol';
import { Store } from '../store';

/** Where the server is: the page's own path, with any prefix that a proxy adds. */
export const BASE_URL: string = location.origin + location.pathname.replace(/\/?$/, '/');

const TOKEN_KEY: string = `pinlist token ${BASE_URL}`;

/** It is kept for this tab only, and is sent only in `authorization`. */
export const token: Store<string | null> = new Store(sessionStorage.getItem(TOKEN_KEY));
token.listen((value) =>
  value === null ? sessionStorage.removeItem(TOKEN_KEY) : sessionStorage.setItem(TOKEN_KEY, value),
);

export class Refusal extends Error {
  readonly reason: string;

  constructor({ reason, detail }: Pick<Failure, 'reason' | 'detail'>) {
    super(detail);
    this.reason = reason;
  }
}

/** No answer came from pinlist itself. */
export class Unreachable extends Error {
  constructor() {
    super('the server did not answer');
  }
}

export function isRefusal(error: unknown, ...reasons: string[]): error is Refusal {
  return error instanceof Refusal && reasons.includes(error.reason);
}

export interface Sending {
  readonly namespace?: string;
  /** Makes it a POST. */
  readonly body?: object;
  readonly signal?: AbortSignal;
}

const TIMEOUT_MS: number = 15_000;

function unreachable(): never {
  throw new Unreachable();
}

/** Resolves with an answer that is OK, whose body is still to be read. */
export async function open(path: string, { namespace, body, signal }: Sending): Promise<Response> {
  const headers: Record<string, string> = {};
  const bearer: string | null = token.get();
  if (bearer !== null) headers.authorization = `Bearer ${bearer}`;
  if (namespace !== undefined) headers['pinlist-namespace'] = encodeURIComponent(namespace);
  const response: Response = await fetch(`${BASE_URL}v1/${path}`, {
    method: body === undefined ? 'GET' : 'POST',
    body: JSON.stringify(body),
    cache: 'no-store',
    headers,
    signal,
  }).catch(unreachable);
  if (response.ok) return response;
  // Any other kind of error page is a proxy's.
  if (response.headers.get('content-type')?.includes('problem+json') !== true) unreachable();
  throw new Refusal((await response.json().catch(unreachable)) as Failure);
}

export async function send<Body>(path: string, sending: Sending = {}): Promise<Body> {
  const signal: AbortSignal = AbortSignal.timeout(TIMEOUT_MS);
  const response: Response = await open(path, { ...sending, signal });
  return (await response.json().catch(unreachable)) as Body;
}
