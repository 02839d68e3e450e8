import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { scratch } from './server';

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

/** Each key is both a token and its name, and maps to its role and its namespaces. */
export function writeTokens(
  tokens: Record<string, string[]>,
  path = join(scratch(), 'tokens.json'),
) {
  const entries = Object.entries(tokens).map(([name, [role, ...namespaces]]) => {
    const sha256 = createHash('sha256').update(name).digest('hex');
    return { name, sha256, role, namespaces };
  });
  writeFileSync(path, JSON.stringify(entries));
  return path;
}

/** A certificate for this machine, and the flags that serve it. */
export async function makeCertificate() {
  const altNames = [
    { type: 2 as const, value: 'localhost' },
    { type: 7 as const, ip: '127.0.0.1' },
  ];
  const pems = await generate([{ name: 'commonName', value: 'localhost' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames }],
  });
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(scratch(), name));
  writeFileSync(cert, pems.cert);
  writeFileSync(key, pems.private);
  return { cert, key, ca: Buffer.from(pems.cert), flags: ['--tls-cert', cert, '--tls-key', key] };
}
