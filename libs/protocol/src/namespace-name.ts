import { invalid, type PinlistError, refusal } from './errors';
import { quote } from './quote';

export const DEFAULT_NAMESPACE: string = 'default';

export function isNamespaceName(name: string): boolean {
  return /^[a-z0-9][a-z0-9-]{0,62}$/.test(name);
}

export function requireNamespaceName(name: string): void {
  if (isNamespaceName(name)) return;
  const rule: string = '1 to 63 of a-z, 0-9 and -, and does not start with -';
  throw invalid(`${quote(name)} is no namespace name: one has ${rule}`);
}

export function namespaceNotFound(name: string): PinlistError {
  return refusal('NAMESPACE_NOT_FOUND', `there is no namespace ${quote(name)}`);
}
