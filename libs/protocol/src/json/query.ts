import { quote } from '../quote';
import { invalid } from '../errors';
import type { Field, MessageSchema } from '../schema';
import { fieldNamed } from './from-json';

type Json = Record<string, unknown>;

const FLAGS: ReadonlyMap<string, boolean> = new Map([
  ['', true],
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/**
 * Turns `from.after.handle=42&limit=10` into the JSON that it stands for. A repeated
 * field is given once for each item.
 */
export function queryToJson(schema: MessageSchema, query: string): Json {
  const json: Json = {};
  for (const pair of query.split('&')) {
    if (pair === '') continue;
    const equals: number = pair.includes('=') ? pair.indexOf('=') : pair.length;
    assign(schema, json, decodePart(pair.slice(0, equals)), decodePart(pair.slice(equals + 1)));
  }
  return json;
}

function assign(root: MessageSchema, rootJson: Json, dottedName: string, text: string): void {
  const names: string[] = dottedName.split('.');
  let schema: MessageSchema = root;
  let json: Json = rootJson;
  let path: string = '';
  for (const [depth, name] of names.entries()) {
    const field: Field = fieldNamed(schema, name, path);
    const isLast: boolean = depth === names.length - 1;
    path += field.name;
    if (field.kind === 'message') {
      schema = field.type();
      if (isLast) {
        throw invalid(`${path} needs a field of its own: ${path}.${schema.fields[0].name}=…`);
      }
      json = (json[field.name] ??= {}) as Json;
      path += '.';
    } else {
      if (!isLast) throw invalid(`unknown field ${quote(dottedName)}; ${path} has no fields`);
      const value: unknown = field.kind === 'bool' ? (FLAGS.get(text.toLowerCase()) ?? text) : text;
      if (field.repeated) ((json[field.name] ??= []) as unknown[]).push(value);
      else if (Object.hasOwn(json, field.name)) throw invalid(`${path} is given twice`);
      else json[field.name] = value;
    }
  }
}

function decodePart(part: string): string {
  try {
    return decodeURIComponent(part.replaceAll('+', ' '));
  } catch {
    throw invalid(`the query has ${quote(part)}, which is not percent-encoded UTF-8`);
  }
}
