import { InvalidArgumentError } from 'commander';

export type Lifetime = { readonly never: true } | { readonly ttlMs: number };

const SIZE: RegExp = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?))?b?$/i;

export function parseSize(text: string): number {
  const match: (string | undefined)[] | null = SIZE.exec(text);
  if (match === null) throw new InvalidArgumentError('Give a size such as 512MiB or 2GB.');
  const [, amount, prefix, binary] = match;
  const power: number = prefix === undefined ? 0 : 'kmgt'.indexOf(prefix.toLowerCase()) + 1;
  return Math.floor(Number(amount) * (binary === '' ? 1000 : 1024) ** power);
}

export function integerFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** As many elements as one call can handle. */
export const parseCount: (text: string) => number = integerFrom(0, 10_000);
/** A place in a list. A negative one counts from the back. */
export const parseIndex: (text: string) => number = integerFrom(-(2 ** 31), 2 ** 31 - 1);

/** Separated by commas, or given with several flags. */
export function parseNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}

const UNITS_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export function parseDuration(text: string): number {
  const match: RegExpExecArray | null = /^(\d+(?:\.\d+)?)(ms|s|m|h|d)$/.exec(text);
  if (match === null) {
    throw new InvalidArgumentError('Give a time such as 500ms, 30s, 5m, 2h or 7d.');
  }
  return Math.round(Number(match[1]) * UNITS_MS[match[2]]);
}

/** The fields of an Expire. */
export function parseLifetime(text: string): Lifetime {
  return text === 'never' ? { never: true } : { ttlMs: parseDuration(text) };
}

export function parseHandle(text: string): bigint {
  if (/^\d{1,20}$/.test(text) && BigInt(text) < 2n ** 64n) return BigInt(text);
  throw new InvalidArgumentError('Give the digits that the server answered with.');
}

export function parseDelimiter(text: string): string {
  if (text === 'tab' || text === '\\t') return '\t';
  if (/^[^"\r\n]$/u.test(text)) return text;
  throw new InvalidArgumentError('Give one character, such as ";", or the word tab.');
}

export function parseAddress(text: string): string {
  if (/^[^\s/]+:\d{1,5}$/.test(text)) return text;
  throw new InvalidArgumentError('Give a host and a port, such as node-1:7471.');
}
