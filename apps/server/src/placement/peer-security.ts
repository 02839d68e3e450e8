import { readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import { type ChannelCredentials, credentials } from '@grpc/grpc-js';
import type { Tls } from '../access/exposure';

/** Nodes that serve TLS call each other with it. They may all share one self-signed certificate. */
export function peerSecurity(tls: Tls | undefined, caFile: string | undefined): ChannelCredentials {
  if (tls === undefined) return credentials.createInsecure();
  const trusted: (Buffer | string)[] =
    caFile === undefined ? [tls.cert, ...rootCertificates] : [readFileSync(caFile)];
  return credentials.createSsl(Buffer.from(trusted.join('\n')));
}
