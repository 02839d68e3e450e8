import { InvalidArgumentError } from 'commander';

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

export function parseSwitch(text: string): boolean {
  if (/^(true|1|yes)$/i.test(text)) return true;
  if (/^(false|0|no|)$/i.test(text)) return false;
  throw new InvalidArgumentError('Give true or false.');
}

/** Separated by commas, or given with several flags. */
export function parseNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}
