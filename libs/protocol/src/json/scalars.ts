import { isUtf8 } from 'node:buffer';
import { quote } from '../quote';
import { invalid, type PinlistError } from '../errors';
import type { EnumType, ScalarKind } from '../schema';

export type JsonValue = string | { base64: string };

const INTEGER: RegExp = /^-?\d{1,20}$/;
const BASE64: RegExp = /^[\w+/-]*={0,2}$/;

export function isObject(json: unknown): json is Record<string, unknown> {
  return typeof json === 'object' && json !== null && !Array.isArray(json);
}

export function mismatch(path: string, wanted: string, json: unknown): PinlistError {
  return invalid(`${path} must be ${wanted}, not ${describe(json)}`);
}

function describe(json: unknown): string {
  if (typeof json === 'string') return quote(json);
  if (Array.isArray(json)) return 'an array';
  return isObject(json) ? 'an object' : String(json);
}

function integerFrom(json: unknown, path: string, min: number, max: number): number {
  const value: unknown = typeof json === 'string' && INTEGER.test(json) ? Number(json) : json;
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) {
    return value + 0;
  }
  throw mismatch(path, `an integer from ${min} to ${max}`, json);
}

function int64From(json: unknown, path: string): number {
  const value: unknown = typeof json === 'string' && INTEGER.test(json) ? Number(json) : json;
  if (Number.isInteger(value) && Math.abs(value as number) <= 2 ** 63) return (value as number) + 0;
  throw mismatch(path, 'a 64-bit integer', json);
}

function fixed64From(json: unknown, path: string): bigint {
  if (typeof json === 'number' && json > Number.MAX_SAFE_INTEGER) {
    throw invalid(`${path} is too large to be exact as a JSON number; send it as a string`);
  }
  if (Number.isInteger(json) || (typeof json === 'string' && INTEGER.test(json))) {
    const value: bigint = BigInt(json as number | string);
    if (BigInt.asUintN(64, value) === value) return value;
  }
  throw mismatch(path, 'an unsigned 64-bit integer, as a string of digits', json);
}

function stringFrom(json: unknown, path: string): string {
  if (typeof json !== 'string') throw mismatch(path, 'a string', json);
  if (!json.isWellFormed()) throw invalid(`${path} has a lone surrogate: it is not Unicode`);
  return json;
}

export function valueFromJson(json: unknown, path: string): Uint8Array {
  if (typeof json === 'string') return Buffer.from(stringFrom(json, path));
  if (!isObject(json) || Object.keys(json).length !== 1 || typeof json.base64 !== 'string') {
    const wanted: string = 'a string, or {"base64": "…"} for bytes (to store JSON, stringify it)';
    throw mismatch(path, wanted, json);
  }
  const digits: number =
    json.base64.length - (/={0,2}$/.exec(json.base64.slice(-2))?.[0].length ?? 0);
  const isPaddedWell: boolean = digits === json.base64.length || json.base64.length % 4 === 0;
  if (!BASE64.test(json.base64) || digits % 4 === 1 || !isPaddedWell) {
    throw invalid(`${path}.base64 is not base64`);
  }
  return Buffer.from(json.base64, 'base64');
}

export function valueToJson(value: Uint8Array): JsonValue {
  const bytes: Buffer = Buffer.from(value.buffer, value.byteOffset, value.length);
  return isUtf8(bytes) ? bytes.toString() : { base64: bytes.toString('base64') };
}

export const SCALAR_FROM_JSON: Record<ScalarKind, (json: unknown, path: string) => unknown> = {
  bool(json: unknown, path: string): boolean {
    if (typeof json !== 'boolean') throw mismatch(path, 'true or false', json);
    return json;
  },
  double(json: unknown, path: string): number {
    if (typeof json !== 'number') throw mismatch(path, 'a number', json);
    return json;
  },
  uint32: (json, path) => integerFrom(json, path, 0, 2 ** 32 - 1),
  int32: (json, path) => integerFrom(json, path, -(2 ** 31), 2 ** 31 - 1),
  int64: int64From,
  fixed64: fixed64From,
  string: stringFrom,
  bytes: valueFromJson,
};

/** Takes the short word or the proto's name, in any letter case, or the number. 0 is `undefined`. */
export function wordFromJson(
  { words, protoNames }: EnumType,
  json: unknown,
  path: string,
): string | undefined {
  if (words.includes(json as string)) return json as string;
  const given: unknown = typeof json === 'string' ? json.toLowerCase() : json;
  const number: number = protoNames.findIndex(
    (name, at) =>
      given === at ||
      given === name.toLowerCase() ||
      (at > 0 && given === words[at - 1].toLowerCase()),
  );
  if (number < 0) throw mismatch(path, words.map(quote).join(' or '), json);
  return number === 0 ? undefined : words[number - 1];
}
