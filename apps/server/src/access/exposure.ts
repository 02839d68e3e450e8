import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { readFileSync } from 'node:fs';
import { BlockList } from 'node:net';
import { createSecureContext } from 'node:tls';
import { messageOf } from '@pinlist/journal';
import { quote } from '@pinlist/protocol';
import { type Settings, StartupError } from '../config/settings';

const LOOPBACK: BlockList = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export interface Tls {
  readonly cert: Buffer;
  readonly key: Buffer;
}

/** How both ports face the network. */
export class Exposure {
  constructor(
    /** The IP address to listen on. */
    readonly address: string,
    readonly isLoopback: boolean,
    readonly tls: Tls | undefined,
  ) {}
}

export async function exposureFor(settings: Settings): Promise<Exposure> {
  const { host, tokensFile, insecure } = settings;
  const found: LookupAddress | undefined =
    host === '' ? undefined : await lookup(host).catch(() => undefined);
  if (found === undefined) throw new StartupError(`--host ${quote(host)} is no known address`);
  const isLoopback: boolean = LOOPBACK.check(found.address, found.family === 6 ? 'ipv6' : 'ipv4');
  if (!isLoopback && tokensFile === undefined && insecure !== true) {
    const advice: string = 'give --tokens-file, or --insecure to let anyone in';
    throw new StartupError(`--host ${host} is open to the network; ${advice}`);
  }
  return new Exposure(found.address, isLoopback, tlsFor(settings));
}

export function tlsFor({ tlsCert, tlsKey }: Settings): Tls | undefined {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) {
    throw new StartupError('--tls-cert and --tls-key go together');
  }
  try {
    const tls: Tls = { cert: readFileSync(tlsCert), key: readFileSync(tlsKey) };
    createSecureContext(tls);
    return tls;
  } catch (error: unknown) {
    const need: string = '--tls-cert and --tls-key must be a matching pair of PEM files';
    throw new StartupError(`${need}: ${messageOf(error)}`);
  }
}
