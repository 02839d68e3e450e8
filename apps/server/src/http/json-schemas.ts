import type { Field, MessageSchema, ScalarKind } from '@pinlist/protocol';

const SCALARS: Record<ScalarKind, object> = {
  bool: { type: 'boolean' },
  uint32: { type: 'integer', format: 'int64', minimum: 0, maximum: 2 ** 32 - 1 },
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

/** A request's schema is closed, as the server is. An answer's allows what a later release may add. */
export type Side = 'request' | 'answer';

/** JSON Schemas of messages. It gathers each one that is referred to. */
export class JsonSchemas {
  readonly components: Record<string, object> = { Value: VALUE };
  private readonly inAnswers: Set<MessageSchema> = new Set();

  constructor(answers: readonly MessageSchema[]) {
    for (const answer of answers) this.inAnswers.add(answer);
    for (const { fields } of this.inAnswers) {
      for (const field of fields) if (field.kind === 'message') this.inAnswers.add(field.type());
    }
  }

  /** A message that is used on both sides has a schema for each. */
  refer(message: MessageSchema, side: Side): object {
    const isSecond: boolean = side === 'request' && this.inAnswers.has(message);
    const name: string = isSecond ? `${message.name}Input` : message.name;
    this.components[name] ??= this.ofMessage(message, side);
    return { $ref: `#/components/schemas/${name}` };
  }

  ofMessage({ comment, fields, isUnion }: MessageSchema, side: Side): object {
    const required: string[] = fields
      .filter(({ optional }) => side === 'answer' && !isUnion && !optional)
      .map(({ name }) => name);
    return {
      type: 'object',
      ...(comment === '' ? {} : { description: comment }),
      ...(required.length === 0 ? {} : { required }),
      properties: Object.fromEntries(
        fields.map((field) => [field.name, this.ofField(field, side)]),
      ),
      ...(side === 'request' ? { additionalProperties: false } : {}),
      ...(isUnion ? { minProperties: 1, maxProperties: 1 } : {}),
    };
  }

  ofField(field: Field, side: Side): object {
    const item: object = this.ofItem(field, side);
    return {
      ...(field.repeated ? { type: 'array', items: item } : item),
      ...(field.comment === '' ? {} : { description: field.comment }),
    };
  }

  private ofItem(field: Field, side: Side): object {
    if (field.kind === 'message') return this.refer(field.type(), side);
    if (field.kind !== 'enum') return SCALARS[field.kind];
    return { type: 'string', [side === 'request' ? 'enum' : 'examples']: field.type().words };
  }
}
