import { randomBytes } from 'node:crypto';
import {
  type CallOptions,
  type ChannelCredentials,
  type Client,
  credentials,
  Metadata,
} from '@grpc/grpc-js';
import {
  asIs,
  CODES,
  errorOf,
  errorOfStatus,
  invalid,
  type PinlistError,
  type Status,
} from '@pinlist/protocol';
import { Endpoint } from './endpoint';
import { deadlineAfter } from './timeouts';

export interface ClientOptions {
  /** The gRPC `host:port`, or those of several nodes. `127.0.0.1:7471` by default. */
  readonly address?: string | readonly string[];
  readonly namespace?: string;
  readonly token?: string;
  /** `true` trusts the system's authorities; `ca` is PEM. */
  readonly tls?: boolean | { readonly ca: string | Uint8Array };
  /** For each call, with its retries. 20 s by default. Over 24 days is no limit. */
  readonly timeoutMs?: number;
  /** With `false`, the first failure to reach the server is the call's error. */
  readonly retry?: boolean;
}

const enum Retry {
  FirstDelayMs = 10,
  LongestDelayMs = 250,
  /** With the time that it takes to notice a dead peer, this is within what a server remembers. */
  WindowMs = 20_000,
}

/** The codes that grpc-js gives a broken connection, or a stream that was reset or ended. */
const TRANSPORT_FAULTS: readonly string[] = [
  'UNAVAILABLE',
  'CANCELLED',
  'INTERNAL',
  'RESOURCE_EXHAUSTED',
  'OK',
];

const HEALTH_CHECK: string = '/grpc.health.v1.Health/Check';

/** @internal Where calls go, what they carry, and when one is tried again. */
export class Connection {
  readonly timeoutMs: number;
  /** Keys that were sent once and answered, so that the server need not remember them. */
  readonly spentKeys: string[] = [];
  /** It takes no new calls, while those under way finish. */
  isClosing: boolean = false;
  isClosed: boolean = false;
  /** Aborts once it is closed. */
  readonly closure: AbortController = new AbortController();
  private readonly endpoints: readonly Endpoint[];
  private current: number;
  private readonly headers: Metadata = new Metadata();
  private readonly retries: boolean;
  private readonly keyPrefix: string = randomBytes(12).toString('base64url');
  private keyCount: number = 0;

  constructor({
    address = '127.0.0.1:7471',
    namespace,
    token,
    tls = false,
    timeoutMs = 20_000,
    retry = true,
  }: ClientOptions) {
    const addresses: string[] = [address].flat();
    const malformed: string | undefined = addresses.find((each) => !/^[^\s/]+:\d+$/.test(each));
    if (addresses.length === 0 || malformed !== undefined) {
      throw invalid(`the address must be host:port, not ${JSON.stringify(malformed ?? address)}`);
    }
    if (![namespace, token].every((text) => /^[!-~]*$/.test(text ?? ''))) {
      throw invalid('a namespace or a token cannot have spaces, or characters outside ASCII');
    }
    if (namespace !== undefined) this.headers.set('pinlist-namespace', namespace);
    if (token !== undefined) this.headers.set('authorization', `Bearer ${token}`);
    const security: ChannelCredentials =
      tls === false
        ? credentials.createInsecure()
        : credentials.createSsl(tls === true ? null : Buffer.from(tls.ca));
    this.endpoints = addresses.map(
      (each, index) => new Endpoint(each, security, () => this.leave(index)),
    );
    this.current = Math.floor(Math.random() * addresses.length);
    this.timeoutMs = timeoutMs;
    this.retries = retry;
  }

  get channel(): Client {
    return this.endpoints[this.current].channel;
  }

  metadata(): Metadata {
    return this.headers.clone();
  }

  /** Rejects as soon as every address has been tried once in vain. */
  async reach(): Promise<void> {
    for (let left: number = this.endpoints.length; ; left--) {
      const { channel } = this;
      const status: Status | null = await new Promise((resolve) => {
        const options: CallOptions = { deadline: deadlineAfter(this.timeoutMs) };
        channel.makeUnaryRequest(HEALTH_CHECK, asIs, asIs, Buffer.alloc(0), options, resolve);
      });
      if (status === null) return;
      const error: PinlistError = this.failureOn(channel, {
        ...status,
        code: CODES.indexOf('UNAVAILABLE'),
      });
      if (left === 1) throw error;
    }
  }

  newKey(): string {
    return `${this.keyPrefix}.${this.keyCount++}`;
  }

  /** The error of a call on `channel`. If that is out of reach, later calls go to the next address. */
  failureOn(channel: Client, status: Status): PinlistError {
    const error: PinlistError = errorOfStatus(status);
    const isUnanswered: boolean =
      error.reason === error.code && TRANSPORT_FAULTS.includes(error.code);
    const index: number = this.endpoints.findIndex((endpoint) => endpoint.owns(channel));
    if (isUnanswered || error.code === 'UNAVAILABLE') this.leave(index);
    if (!isUnanswered) return error;
    const detail: string = `no pinlist answers at ${this.endpoints[index].address}: ${causeIn(error.message)}`;
    return errorOf({ code: 'UNAVAILABLE', reason: 'UNREACHABLE', detail });
  }

  /** How long to wait before a call that has been failing since then is sent again, if at all. */
  retryDelayMs(error: PinlistError, failingSinceMs: number): number | undefined {
    const failingMs: number = performance.now() - failingSinceMs;
    const isPassing: boolean = error.code === 'UNAVAILABLE' || error.reason === 'TOO_MANY';
    if (!this.retries || this.isClosed || !isPassing || failingMs > Retry.WindowMs) {
      return undefined;
    }
    return (
      Math.min(Retry.LongestDelayMs, Retry.FirstDelayMs + failingMs / 2) * (0.5 + Math.random() / 2)
    );
  }

  close(): void {
    this.isClosed = true;
    this.closure.abort();
    for (const endpoint of this.endpoints) endpoint.close();
  }

  private leave(index: number): void {
    if (index === this.current) this.current = (index + 1) % this.endpoints.length;
  }
}

function causeIn(message: string): string {
  if (message === 'Channel closed before call started') return 'connecting took too long';
  if (message.includes('Protocol error')) return 'that port does not speak gRPC';
  // grpc-js has no error to show when it cannot get through a proxy.
  if (message.includes('Last error: undefined')) {
    return 'the proxy in grpc_proxy, https_proxy or http_proxy did not connect; no_proxy can exempt this host';
  }
  return message.replace(
    /^No connection established\. Last error: (Error: )?|\.? Resolution note:.*$/gs,
    '',
  );
}
