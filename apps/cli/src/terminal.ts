import { isUtf8 } from 'node:buffer';

/** What moves a terminal's cursor, starts an escape sequence, or reorders text. */
const UNSAFE: RegExp = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const SHORT: Partial<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** As JSON writes them, so that escaped JSON is still the same JSON. */
export function escapeText(text: string): string {
  return text.replace(
    UNSAFE,
    (unit) => SHORT[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function escapeValue(value: Uint8Array | undefined): string {
  const bytes: Buffer = Buffer.from(value ?? []);
  if (isUtf8(bytes)) return escapeText(bytes.toString());
  return bytes
    .toString('latin1')
    .replace(/[^ -~]/g, (byte) => `\\x${Buffer.from(byte, 'latin1').toString('hex')}`);
}

export type Cell = string | number | bigint | boolean | Uint8Array | undefined;

export function lineOf(cells: readonly Cell[]): string {
  return cells
    .map((cell) =>
      cell instanceof Uint8Array ? escapeValue(cell) : escapeText(String(cell ?? '')),
    )
    .join('\t');
}

/** For listings. A backslash is doubled, so that a tab and the two characters `\t` look different. */
export function unambiguous(value: Uint8Array | string | undefined): Uint8Array {
  const bytes: string = Buffer.from(value ?? '').toString('latin1');
  return Buffer.from(bytes.replaceAll('\\', '\\\\'), 'latin1');
}

/** For `pop` and `get`. Scripts read their values from a pipe, so only a terminal gets doubled backslashes. */
export function valueCell(value: Uint8Array | string | undefined): Cell {
  return process.stdout.isTTY && value !== undefined ? unambiguous(value) : value;
}

/** A row of a listing: the handle, the value, and the key if it has one. */
export function elementRow({
  handle,
  value,
  key,
}: {
  handle: bigint;
  value?: Uint8Array;
  key?: string;
}): Cell[] {
  return [handle, unambiguous(value), ...(key === undefined ? [] : [unambiguous(key)])];
}

/** A row for each fact that is present: its name, and its value. */
export function factRows(facts: Record<string, Cell>): Cell[][] {
  return Object.entries(facts).filter(([, value]) => value !== undefined);
}

/** Tells the person something beside the output, which a pipe does not carry. */
export function note(text: string): void {
  process.stderr.write(`note: ${escapeText(text)}\n`);
}

export function noteDropped({ dropped }: { dropped?: number }): void {
  if (dropped !== undefined) note(`the list's rules dropped ${counted(dropped, 'element')}`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Waits while the reader is behind. */
export function writeOut(output: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(output, () => resolve()));
}
