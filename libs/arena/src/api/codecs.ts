import { isUint8Array } from 'node:util/types';
import { ArenaError } from '../errors';

/** How a list or table turns its values into bytes and back. */
export interface Codec<Value> {
  encode(value: Value): Uint8Array;
  decode(bytes: Uint8Array): Value;
}

const utf8: InstanceType<typeof TextDecoder> = new TextDecoder('utf-8', {
  fatal: true,
  ignoreBOM: true,
});

const bytes: Codec<Uint8Array> = {
  encode(value: Uint8Array): Uint8Array {
    if (isUint8Array(value)) return value;
    throw invalid('the value must be a Uint8Array; for strings, use codecs.text');
  },
  decode: (value) => value,
};

const text: Codec<string> = {
  encode(value: string): Uint8Array {
    if (typeof value !== 'string') throw invalid('the value must be a string');
    if (!value.isWellFormed()) throw invalid('the value has a lone surrogate: it is not Unicode');
    return Buffer.from(value);
  },
  decode(value: Uint8Array): string {
    try {
      return utf8.decode(value);
    } catch {
      throw invalid('the stored value is not UTF-8; read it with codecs.bytes');
    }
  },
};

const none: Codec<undefined> = {
  encode: () => new Uint8Array(0),
  decode: () => undefined,
};

function json<Value>(): Codec<Value> {
  return {
    encode(value: Value): Uint8Array {
      const written: unknown = JSON.stringify(value);
      if (typeof written !== 'string') throw invalid(`JSON cannot hold this ${typeof value}`);
      return Buffer.from(written);
    },
    decode: (value) => JSON.parse(text.decode(value)) as Value,
  };
}

function invalid(message: string): ArenaError {
  return new ArenaError('INVALID_ARGUMENT', message);
}

export const codecs: {
  readonly bytes: Codec<Uint8Array>;
  readonly text: Codec<string>;
  /** Reads no values, and so copies none. Writes empty ones. */
  readonly none: Codec<undefined>;
  readonly json: <Value>() => Codec<Value>;
} = { bytes, text, none, json };
