import type { Field, MessageSchema, ScalarKind } from '@pinlist/protocol';

const SCALARS: Record<ScalarKind, object> = {
  bool: { type: 'boolean' },
  uint32: { type: 'integer', minimum: 0, maximum: 2 ** 32 - 1 },
  int32: { type: 'integer', format: 'int32' },
  int64: { type: 'integer', format: 'int64' },
  fixed64: { type: 'string', pattern: '^[0-9]{1,20}$' },
  double: { type: 'number' },
  string: { type: 'string' },
  bytes: { $ref: '#/components/schemas/Value' },
};

const VALUE: object = {
  description: 'A string when it is valid UTF-8, and base64 otherwise. Both are accepted.',
  oneOf: [
    { type: 'string' },
    {
      type: 'object',
      required: ['base64'],
      properties: { base64: { type: 'string', contentEncoding: 'base64' } },
      additionalProperties: false,
    },
  ],
};

/** JSON Schemas of messages. It gathers each one that is referred to. */
export class JsonSchemas {
  readonly components: Record<string, object> = { Value: VALUE };

  refer(message: MessageSchema): object {
    this.components[message.name] ??= this.ofMessage(message);
    return { $ref: `#/components/schemas/${message.name}` };
  }

  ofMessage({ comment, fields, isUnion }: MessageSchema): object {
    return {
      type: 'object',
      ...(comment === '' ? {} : { description: comment }),
      properties: Object.fromEntries(fields.map((field) => [field.name, this.ofField(field)])),
      additionalProperties: false,
      ...(isUnion ? { minProperties: 1, maxProperties: 1 } : {}),
    };
  }

  ofField(field: Field): object {
    const item: object = this.ofItem(field);
    return {
      ...(field.repeated ? { type: 'array', items: item } : item),
      ...(field.comment === '' ? {} : { description: field.comment }),
    };
  }

  private ofItem(field: Field): object {
    if (field.kind === 'message') return this.refer(field.type());
    return field.kind === 'enum'
      ? { type: 'string', enum: field.type().words }
      : SCALARS[field.kind];
  }
}
