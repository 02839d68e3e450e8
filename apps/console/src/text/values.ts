import type { Value } from '../api/json';

export function bytesOf(value: Value): Uint8Array<ArrayBuffer> {
  if (typeof value === 'string') return new TextEncoder().encode(value);
  return Uint8Array.from(atob(value.base64), (char) => char.charCodeAt(0));
}

export function sizeOf(value: Value): number {
  if (typeof value === 'string') return bytesOf(value).length;
  const { base64 } = value;
  return (base64.length / 4) * 3 - (base64.endsWith('==') ? 2 : base64.endsWith('=') ? 1 : 0);
}

export function base64Of(value: Value): string {
  if (typeof value !== 'string') return value.base64;
  return btoa(Array.from(bytesOf(value), (byte) => String.fromCharCode(byte)).join(''));
}

/** The first `count` bytes, as `00 ff 1a`. */
export function hexOf({ base64 }: Exclude<Value, string>, count: number): string {
  const start: Uint8Array = bytesOf({ base64: base64.slice(0, Math.ceil(count / 3) * 4) });
  return Array.from(start.slice(0, count), (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}

/** A text field would hide control characters, and drop each carriage return. */
export function isTypable(value: Value): value is string {
  return typeof value === 'string' && !/(?![\n\t])\p{Cc}/u.test(value);
}
