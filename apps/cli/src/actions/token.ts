import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { messageOf } from '@pinlist/journal';
import { DEFAULT_NAMESPACE, quote, requireNamespaceName, type Role } from '@pinlist/protocol';
import { digestOf, parseTokenFile, type TokenEntry } from '@pinlist/server';

export interface TokenFlags {
  readonly role: Role;
  readonly namespaces?: string[];
  readonly tokensFile?: string;
}

export function makeToken(
  name: string,
  { role, namespaces = [DEFAULT_NAMESPACE], tokensFile }: TokenFlags,
): void {
  if (name === '') throw new Error('the name must not be empty');
  for (const namespace of namespaces) if (namespace !== '*') requireNamespaceName(namespace);
  const token: string = `pinlist_${randomBytes(32).toString('base64url')}`;
  const entry: TokenEntry = { name, sha256: digestOf(token).toString('hex'), role, namespaces };
  if (tokensFile === undefined) return console.log(JSON.stringify({ token, entry }, undefined, 2));
  const entries: TokenEntry[] = existsSync(tokensFile) ? entriesIn(tokensFile) : [];
  if (entries.some((other) => other.name === name)) {
    throw new Error(`${tokensFile} has a token named ${quote(name)} already`);
  }
  // In place, so that its owner, its mode and any mount of it stay.
  writeFileSync(tokensFile, `${JSON.stringify([...entries, entry], undefined, 2)}\n`, {
    mode: 0o600,
  });
  console.log(token);
}

function entriesIn(path: string): TokenEntry[] {
  try {
    return parseTokenFile(readFileSync(path));
  } catch (error: unknown) {
    throw new Error(`cannot use ${path}: ${messageOf(error)}`);
  }
}
