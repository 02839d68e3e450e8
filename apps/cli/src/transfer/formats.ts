import { isUtf8 } from 'node:buffer';
import { Element, isObject, valueFromJson, valueToJson } from '@pinlist/protocol';

export type FormatName = 'lines' | 'jsonl';

/** Between a value and a line of UTF-8 without its ending. Both throw an error that names the cause. */
export interface Format {
  /** Undefined for a line that holds nothing. */
  parse(line: Buffer): Uint8Array | undefined;
  print(value: Uint8Array): Uint8Array;
}

const lines: Format = {
  parse: (line) => (line.length === 0 ? undefined : line),
  print(value: Uint8Array): Uint8Array {
    if (isUtf8(value) && !value.includes(0x0a) && !value.includes(0x0d)) return value;
    throw new Error('it is not one line of UTF-8; use --format jsonl');
  },
};

function jsonIn(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch (error: unknown) {
    throw new Error(`JSON Lines has one whole value on each line: ${(error as Error).message}`);
  }
}

const jsonl: Format = {
  parse(line: Buffer): Uint8Array | undefined {
    const text: string = line.toString().trim();
    if (text === '') return undefined;
    const json: unknown = jsonIn(text);
    const isElement: boolean =
      isObject(json) &&
      'value' in json &&
      Object.keys(json).every((key) => Element.fields.some(({ name }) => name === key));
    if (isElement) return valueFromJson((json as { value: unknown }).value, 'value');
    if (typeof json === 'string' || (isObject(json) && 'base64' in json)) {
      return valueFromJson(json, 'the value');
    }
    throw new Error(
      'it is neither a string nor {"base64": "…"}; --format lines stores each line as it is',
    );
  },
  print: (value) => Buffer.from(JSON.stringify(valueToJson(value))),
};

export function formatFor(name: FormatName | undefined, file: string | undefined): Format {
  const isJson: boolean =
    name === undefined ? /\.(jsonl|ndjson)$/i.test(file ?? '') : name === 'jsonl';
  return isJson ? jsonl : lines;
}
