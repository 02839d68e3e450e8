import { quote } from '../quote';
import { invalid, type PinlistError, tooManyItems } from '../errors';
import { Limit } from '../limits';
import type { MessageType } from '../message-type';
import type { Field, MessageSchema } from '../schema';
import { decode } from '../wire/codec';
import { isObject, mismatch, SCALAR_FROM_JSON, wordFromJson } from './scalars';

interface Plan {
  /** By both their camelCase and their snake_case name. */
  readonly fields: Map<string, Field>;
  readonly zero: object;
}

const plans: Map<MessageSchema, Plan> = new Map();

function planOf(schema: MessageSchema): Plan {
  let plan: Plan | undefined = plans.get(schema);
  if (plan === undefined) {
    const names: [string, Field][] = schema.fields.flatMap((field) => [
      [field.name, field],
      [field.protoName, field],
    ]);
    plan = { fields: new Map(names), zero: decode(schema as MessageType<object>, Buffer.alloc(0)) };
    plans.set(schema, plan);
  }
  return plan;
}

/** `path` names the message in an error: empty, or ending with a dot. */
export function fieldNamed(schema: MessageSchema, name: string, path: string): Field {
  const field: Field | undefined = planOf(schema).fields.get(name);
  if (field === undefined) {
    throw invalid(`unknown field ${quote(path + name)}; the fields are ${namesOf(schema)}`);
  }
  return field;
}

export function fromJson<Message>(type: MessageType<Message>, json: unknown): Message {
  if (!isObject(json)) throw mismatch('the body', 'a JSON object', json);
  return messageFrom(type, json, '') as Message;
}

function messageFrom(schema: MessageSchema, json: Record<string, unknown>, path: string): object {
  const message: Record<string, unknown> = { ...planOf(schema).zero };
  for (const name of Object.keys(json)) {
    const field: Field = fieldNamed(schema, name, path);
    if (name !== field.name && Object.hasOwn(json, field.name)) {
      throw invalid(`${path}${field.name} is given twice, also as ${name}`);
    }
    if (json[name] === null) continue;
    const value: unknown = fieldFrom(field, json[name], path + field.name);
    if (!schema.isUnion) {
      message[field.name] = value;
    } else {
      if (message.case !== undefined) throw notOne(schema, path);
      if (value === undefined) throw invalid(`${path}${field.name} must not be unspecified`);
      message.case = field.name;
      message.value = value;
    }
  }
  if (schema.isUnion && message.case === undefined) throw notOne(schema, path);
  return message;
}

function fieldFrom(field: Field, json: unknown, path: string): unknown {
  if (!field.repeated) return itemFrom(field, json, path);
  if (!Array.isArray(json)) throw mismatch(path, 'an array', json);
  if (json.length > Limit.Items) throw tooManyItems(`the number of ${path}`, Limit.Items);
  return json.map((item: unknown, index) => itemFrom(field, item, `${path}[${index}]`));
}

function itemFrom(field: Field, json: unknown, path: string): unknown {
  if (field.kind === 'enum') return wordFromJson(field.type(), json, path);
  if (field.kind !== 'message') return SCALAR_FROM_JSON[field.kind](json, path);
  const schema: MessageSchema = field.type();
  if (isObject(json)) return messageFrom(schema, json, `${path}.`);
  throw mismatch(path, `an object with ${schema.isUnion ? 'one of ' : ''}${namesOf(schema)}`, json);
}

function namesOf({ fields }: MessageSchema): string {
  return fields.map((field) => field.name).join(', ');
}

function notOne(schema: MessageSchema, path: string): PinlistError {
  return invalid(`${path.slice(0, -1)} must have exactly one of ${namesOf(schema)}`);
}
