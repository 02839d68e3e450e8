import { writeFileSync } from 'node:fs';
import {
  ALL_OPERATIONS,
  type Field,
  type MessageSchema,
  type Operation,
  REASONS,
  roleFor,
  type ScalarKind,
} from '../libs/protocol/src';

const SCALAR_NAMES: Record<ScalarKind, string> = {
  bool: 'boolean',
  uint32: 'count',
  int32: 'integer',
  int64: 'integer',
  fixed64: '64-bit',
  double: 'number',
  string: 'string',
  bytes: 'value',
};

/** The messages that fields refer to, which get a section each. */
const referred: Set<MessageSchema> = new Set();

function typeName(field: Field): string {
  if (field.kind === 'enum') {
    return field
      .type()
      .words.map((word) => `\`${word}\``)
      .join(' or ');
  }
  if (field.kind !== 'message') return SCALAR_NAMES[field.kind];
  const message: MessageSchema = field.type();
  referred.add(message);
  return `[${message.name}](#${message.name.toLowerCase()})`;
}

function table(heading: string, { fields }: MessageSchema): string[] {
  if (fields.length === 0) return [];
  const rows: string[] = fields.map(
    (field) =>
      `| \`${field.name}\` | ${field.repeated ? 'array of ' : ''}${typeName(field)} | ${field.comment} |`,
  );
  return [[`| ${heading} | type | |`, '| --- | --- | --- |', ...rows].join('\n')];
}

function indexRow({ rpc, routes, cost, access }: Operation): string {
  const paths: string = routes.map(({ method, path }) => `\`${method} ${path}\``).join(', ');
  return `| [${rpc}](#${rpc.toLowerCase()}) | ${paths || 'gRPC only'} | ${roleFor(access)} | ${cost} |`;
}

function messageSection(message: MessageSchema): string[] {
  // Op and Result have one field for each operation above.
  const repeatsOperations: boolean = message.name === 'Op' || message.name === 'Result';
  return [
    `### ${message.name}`,
    message.comment,
    ...(repeatsOperations ? [] : table('field', message)),
  ];
}

const blocks: string[] = [
  '<!-- Generated from proto/ and the operation table by `npm run generate`. Do not edit. -->',
  '# Reference',
  'The [API guide](api.md) has the conventions. In a cost, n is the length of the list and k the number of elements handled; the logarithm has a base of 8 to 31. A batch needs the role of its strongest op, and ReadCursor with `remove` needs `write`.',
  [
    '| RPC | route | role | cost |',
    '| --- | --- | --- | --- |',
    ...ALL_OPERATIONS.map(indexRow),
  ].join('\n'),
  '## Operations',
  ...ALL_OPERATIONS.flatMap(({ rpc, comment, request, response }) => [
    `### ${rpc}`,
    comment,
    ...table('request', request),
    ...table('answer', response),
  ]),
  '## Messages',
];
for (const message of referred) blocks.push(...messageSection(message));
blocks.push(
  '## Errors',
  [
    '| reason | gRPC code | HTTP status |',
    '| --- | --- | --- |',
    ...Object.entries(REASONS).map(
      ([reason, [code, status]]) => `| \`${reason}\` | ${code} | ${status} |`,
    ),
  ].join('\n'),
);
writeFileSync('docs/reference.md', `${blocks.filter((block) => block !== '').join('\n\n')}\n`);
