import { hash } from 'node:crypto';
import { isNamespaceName, isObject, parseJson, quote, type Role, ROLES } from '@pinlist/protocol';

/** What a token may do. */
export interface Grant {
  readonly name: string;
  readonly role: Role;
  /** `*` stands for all. */
  readonly namespaces: readonly string[];
}

export interface TokenEntry extends Grant {
  readonly sha256: string;
}

const FIELDS: readonly string[] = ['name', 'sha256', 'role', 'namespaces'];

/** A token has 256 random bits, so a fast hash is enough. */
export function digestOf(token: string): Buffer {
  return hash('sha256', token, 'buffer');
}

/** Throws an error that names the entry and the cause, and never quotes the file. */
export function parseTokenFile(bytes: Buffer): TokenEntry[] {
  let json: unknown;
  try {
    json = parseJson(bytes);
  } catch {
    throw new Error('it is not valid JSON');
  }
  if (!Array.isArray(json)) throw new Error('it must be a JSON array');
  const digests: Set<string> = new Set();
  return json.map((item: unknown, index) => {
    const fault: string | undefined = faultIn(item);
    if (fault !== undefined) throw new Error(`entry ${index}: ${fault}`);
    const entry: TokenEntry = item as TokenEntry;
    if (digests.add(entry.sha256.toLowerCase()).size === index) {
      throw new Error(`entry ${index}: an earlier entry has the same sha256`);
    }
    return entry;
  });
}

function faultIn(entry: unknown): string | undefined {
  if (!isObject(entry)) return 'it must be an object';
  const { name, sha256, role, namespaces } = entry;
  const unknown: string | undefined = Object.keys(entry).find((field) => !FIELDS.includes(field));
  if (unknown !== undefined) {
    return `unknown field ${quote(unknown)}; the fields are ${FIELDS.join(', ')}`;
  }
  if (typeof name !== 'string' || name === '') return 'name must be a string';
  if (typeof sha256 !== 'string' || !/^[0-9a-f]{64}$/i.test(sha256)) {
    return "sha256 must be the token's SHA-256, as 64 hexadecimal digits";
  }
  if (!ROLES.includes(role as Role)) return `role must be one of ${ROLES.join(', ')}`;
  const isScope = (scope: unknown): boolean =>
    typeof scope === 'string' && (scope === '*' || isNamespaceName(scope));
  return Array.isArray(namespaces) && namespaces.length > 0 && namespaces.every(isScope)
    ? undefined
    : 'namespaces must be an array of namespace names, or ["*"]';
}
