import { Element, isObject, quote, valueFromJson, valueToJson } from '@pinlist/protocol';
import { faultAt } from '../text';
import type { Entry, Item, ReadFlags } from './format';
import { contentOf, fieldsIfObject } from './json-text';

const ELEMENT_FIELDS: Set<string> = new Set(Element.fields.map(({ name }) => name));

/** What an item of an array, or a line of JSON Lines, stands for. `json` is `text`, parsed. */
export function jsonItem(text: string, json: unknown, line: number, flags: ReadFlags): Item {
  try {
    const { key, value } = entryOf(text, json);
    const field = (name: string): string => fieldIn([text, Buffer.from(value).toString()], name);
    return {
      line,
      key: flags.key === undefined ? key : keyFrom(field(flags.key), flags.key),
      value:
        flags.column === undefined
          ? value
          : valueFromJson(contentOf(field(flags.column)), 'the value'),
    };
  } catch (error: unknown) {
    throw faultAt(line, (error as Error).message);
  }
}

/** The inverse of `jsonItem`, for any value. */
export function jsonOf({ key, value }: Entry, withKey: boolean): string {
  return JSON.stringify(withKey ? { key, value: valueToJson(value) } : valueToJson(value));
}

function entryOf(text: string, json: unknown): Entry {
  if (isValue(json)) return { key: undefined, value: valueFromJson(json, 'the value') };
  if (isObject(json) && isValue(json.value)) {
    if (Object.keys(json).every((name) => ELEMENT_FIELDS.has(name))) {
      const key: string | undefined = typeof json.key === 'string' ? json.key : undefined;
      return { key, value: valueFromJson(json.value, 'value') };
    }
  }
  return { key: undefined, value: Buffer.from(text) };
}

/** Whether it is a value as the HTTP API writes one. */
function isValue(json: unknown): boolean {
  if (!isObject(json)) return typeof json === 'string';
  return typeof json.base64 === 'string' && Object.keys(json).length === 1;
}

/** An exported item holds its object as a string, so a field is looked for there too. */
function fieldIn(texts: string[], name: string): string {
  let fields: Map<string, string> | undefined;
  for (const text of texts) {
    fields = fieldsIfObject(text) ?? fields;
    const found: string | undefined = fields?.get(name);
    if (found !== undefined) return found;
  }
  if (fields === undefined) throw new Error(`it is no object, so it has no field ${quote(name)}`);
  const names: string = [...fields.keys()].slice(0, 20).map(quote).join(', ');
  throw new Error(`it has no field ${quote(name)}, only ${names || 'none at all'}`);
}

function keyFrom(json: string, name: string): string {
  if (/^["\d-]/.test(json)) return contentOf(json);
  throw new Error(`its field ${quote(name)} is neither a string nor a number, so it is no key`);
}
