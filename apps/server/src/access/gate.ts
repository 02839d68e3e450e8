import { timingSafeEqual } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { messageOf } from '@pinlist/journal';
import { type PinlistError, quote, refusal, type Role, ROLES } from '@pinlist/protocol';
import { type Headers, namespaceOf } from '../calls/call';
import { Settings, StartupError } from '../config/settings';
import { Log } from '../telemetry/log';
import { Exposure } from './exposure';
import { digestOf, type Grant, parseTokenFile } from './token-file';

const RELOAD_MS: number = 1000;
const EVERYTHING: Grant = { name: 'anyone', role: 'admin', namespaces: ['*'] };

export function covers({ namespaces }: Grant, namespace: string): boolean {
  return namespaces.includes('*') || namespaces.includes(namespace);
}

export function requireRole(grant: Grant, role: Role): void {
  if (ROLES.indexOf(grant.role) >= ROLES.indexOf(role)) return;
  const cause: string = `token ${quote(grant.name)} has the role ${grant.role}`;
  throw refusal('PERMISSION_DENIED', `this needs the role ${role}, but ${cause}`);
}

export function requireCover(grant: Grant, namespace: string): void {
  if (covers(grant, namespace)) return;
  const scope: string = namespace === '*' ? 'all namespaces' : `namespace ${quote(namespace)}`;
  throw refusal('PERMISSION_DENIED', `token ${quote(grant.name)} is not for ${scope}`);
}

/** Knows who is calling. Without a tokens file, everyone may do everything. */
@Injectable()
export class Gate implements OnModuleInit {
  readonly hasTokens: boolean;
  private tokens: readonly (readonly [digest: Buffer, grant: Grant])[] = [];
  private loaded: Buffer | undefined;
  private readonly rechecks: Set<() => void> = new Set();

  constructor(
    private readonly settings: Settings,
    private readonly exposure: Exposure,
    private readonly log: Log,
  ) {
    this.hasTokens = settings.tokensFile !== undefined;
  }

  async onModuleInit(): Promise<void> {
    const { isLoopback, tls } = this.exposure;
    if (!isLoopback && tls === undefined) this.log.warn({}, 'open to the network without TLS');
    const { tokensFile } = this.settings;
    if (tokensFile === undefined) return;
    await this.load(tokensFile).catch((error: unknown) => {
      throw new StartupError(`cannot use --tokens-file ${tokensFile}: ${messageOf(error)}`);
    });
    void this.reloadForever(tokensFile);
  }

  authenticate(authorization: string | undefined): Grant {
    if (!this.hasTokens) return EVERYTHING;
    const token: string | undefined = /^bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
    if (token === undefined) {
      throw refusal('UNAUTHENTICATED', 'send a token in the header "authorization: Bearer …"');
    }
    const given: Buffer = digestOf(token);
    let found: Grant | undefined;
    for (const [digest, grant] of this.tokens) if (timingSafeEqual(digest, given)) found = grant;
    if (found === undefined) throw refusal('UNAUTHENTICATED', 'the token is unknown or revoked');
    return found;
  }

  /** Refuses a caller who does not have the role in the namespace that the call names. */
  authorize(call: Headers, role: Role): Grant {
    const grant: Grant = this.authenticate(call.header('authorization'));
    requireCover(grant, namespaceOf(call));
    requireRole(grant, role);
    return grant;
  }

  /** Ends an open call once its token no longer has the role. Returns the function to stop watching. */
  watch(call: Headers, role: Role, end: (reason: PinlistError) => void): () => void {
    const recheck = (): void => {
      try {
        this.authorize(call, role);
      } catch (error: unknown) {
        this.rechecks.delete(recheck);
        end(error as PinlistError);
      }
    };
    if (this.hasTokens) this.rechecks.add(recheck);
    return () => this.rechecks.delete(recheck);
  }

  /** Reading it anew sees an edit, a rename and a swapped symlink alike. */
  private async reloadForever(path: string): Promise<never> {
    for (let lastCause: string = ''; ; await sleep(RELOAD_MS, undefined, { ref: false })) {
      try {
        await this.load(path);
        lastCause = '';
      } catch (error: unknown) {
        const cause: string = messageOf(error);
        if (cause !== lastCause) {
          this.log.error({ cause }, 'the tokens file is bad; the last good one stays');
        }
        lastCause = cause;
      }
    }
  }

  private async load(path: string): Promise<void> {
    const bytes: Buffer = await readFile(path);
    if (this.loaded?.equals(bytes) === true) return;
    this.tokens = parseTokenFile(bytes).map((entry) => [Buffer.from(entry.sha256, 'hex'), entry]);
    this.loaded = bytes;
    for (const recheck of this.rechecks) recheck();
    this.log.info({ tokens: this.tokens.length }, 'loaded the tokens');
  }
}
