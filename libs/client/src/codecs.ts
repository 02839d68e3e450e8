import { isUtf8 } from 'node:buffer';
import { invalid, valueFromJson } from '@pinlist/protocol';

/** Turns values into bytes and back. Those of `pinlist/arena` fit too. */
export interface Codec<Value> {
  encode(value: Value): Uint8Array;
  decode(bytes: Uint8Array): Value;
}

function requireText(value: unknown, fault: string): Uint8Array {
  if (typeof value === 'string') return valueFromJson(value, 'the value');
  throw invalid(fault);
}

function textOf({ buffer, byteOffset, length }: Uint8Array): string {
  const bytes: Buffer = Buffer.from(buffer, byteOffset, length);
  const text: string = bytes.toString();
  if (!text.includes('\ufffd') || isUtf8(bytes)) return text;
  throw invalid('the stored value is not UTF-8; read it with codecs.bytes');
}

export const codecs: {
  /** The default. */
  readonly text: Codec<string>;
  readonly bytes: Codec<Uint8Array>;
  readonly json: <Value>() => Codec<Value>;
} = {
  text: {
    encode: (value) =>
      requireText(value, 'the value is no string; see codecs.bytes and codecs.json'),
    decode: textOf,
  },
  bytes: {
    encode(value: Uint8Array): Uint8Array {
      if (ArrayBuffer.isView(value) && value.BYTES_PER_ELEMENT === 1) return value;
      throw invalid('the value is no Uint8Array; see codecs.text and codecs.json');
    },
    decode: (bytes) => bytes,
  },
  json: <Value>(): Codec<Value> => ({
    encode: (value) => requireText(JSON.stringify(value), `JSON cannot hold this ${typeof value}`),
    decode: (bytes) => JSON.parse(textOf(bytes)) as Value,
  }),
};
