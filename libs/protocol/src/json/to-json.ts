import type { Field, MessageSchema } from '../schema';
import { valueToJson } from './scalars';

/** Writes out every field that is not `undefined`: zeros, `false` and empty arrays too. */
export function toJson(schema: MessageSchema, message: object): Record<string, unknown> {
  const source: Record<string, unknown> = message as Record<string, unknown>;
  const json: Record<string, unknown> = {};
  for (const field of schema.fields) {
    if (schema.isUnion && source.case !== field.name) continue;
    const value: unknown = source[schema.isUnion ? 'value' : field.name];
    if (value === undefined) continue;
    json[field.name] = field.repeated
      ? (value as unknown[]).map((item) => itemToJson(field, item))
      : itemToJson(field, value);
  }
  return json;
}

function itemToJson(field: Field, value: unknown): unknown {
  if (field.kind === 'message') return toJson(field.type(), value as object);
  if (field.kind === 'bytes') return valueToJson(value as Uint8Array);
  return field.kind === 'fixed64' ? String(value) : value;
}
