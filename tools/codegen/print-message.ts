import type { DescEnum, DescField, DescMessage } from '@bufbuild/protobuf';
import { camelCase, commentOf, type FieldType, isOptional, typeOf } from './names';

export function printEnum(desc: DescEnum): string {
  const words: string[] = desc.values.slice(1).map((value) => `'${camelCase(value.localName)}'`);
  const protoNames: string[] = desc.values.map((value) => `'${value.name}'`);
  return `
export type ${desc.name} = ${words.join(' | ')};
export const ${desc.name}: EnumType<${desc.name}> = { name: '${desc.name}', words: [${words.join(', ')}], protoNames: [${protoNames.join(', ')}] };`;
}

/**
 * A message that is one oneof becomes a union of `{case, value}`. A message field
 * that occurs again is read into the `earlier` value, which is how protobuf merges.
 */
export function printMessage(desc: DescMessage, isAnswer: boolean): string {
  const { name, fields } = desc;
  const isUnion: boolean = desc.oneofs.length > 0;
  const unused: string = fields.length === 0 ? '_' : '';
  return `
${isUnion ? printUnionType(desc) : printRecordType(desc)}

function read${name}(reader: Reader, end: number, earlier?: ${name}): ${name} {
  ${isUnion ? 'let' : 'const'} message: ${name} = earlier ?? ${isUnion ? '{ case: undefined, value: undefined }' : printZero(desc)};
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
${fields.flatMap((field) => printCases(field, isUnion)).join('\n')}
      default: reader.skip(tag);
    }
  }
  return message;
}

function write${name}(${unused}writer: Writer, ${unused}message: Init<${name}>): void {
${isUnion ? printUnionWrites(desc) : fields.map(printFieldWrite).join('\n')}
}

export const ${name}: MessageType<${name}> = {
  name: '${name}',
  comment: ${JSON.stringify(commentOf(desc))},
  isUnion: ${String(isUnion)},
  isAnswer: ${String(isAnswer)},
  fields: [
${fields.map(printFieldSchema).join('\n')}
  ],
  read: read${name},
  write: write${name},
};`;
}

function printRecordType({ name, fields }: DescMessage): string {
  if (fields.length === 0) return `export type ${name} = Record<string, never>;`;
  const rows: string[] = fields.map((field) => {
    const suffix: string = field.fieldKind === 'list' ? '[]' : '';
    const absent: string = isOptional(field) ? ' | undefined' : '';
    const comment: string = commentOf(field) === '' ? '' : `  /** ${commentOf(field)} */\n`;
    return `${comment}  ${field.jsonName}: ${typeOf(field).typeScript}${suffix}${absent};`;
  });
  return `export interface ${name} {\n${rows.join('\n')}\n}`;
}

function printUnionType({ name, fields }: DescMessage): string {
  const rows: string[] = fields.map(
    (field) => `  | { case: '${field.jsonName}'; value: ${typeOf(field).typeScript} }`,
  );
  return `export type ${name} =\n${rows.join('\n')}\n  | { case: undefined; value: undefined };`;
}

function printZero({ fields }: DescMessage): string {
  const zeroOf = (field: DescField): string => {
    if (field.fieldKind === 'list') return '[]';
    return isOptional(field) ? 'undefined' : typeOf(field).zero;
  };
  return `{ ${fields.map((field) => `${field.jsonName}: ${zeroOf(field)}`).join(', ')} }`;
}

function tagOf(field: DescField, wireType: number = typeOf(field).wireType): number {
  return field.number * 8 + wireType;
}

function isPacked(field: DescField): boolean {
  return field.fieldKind === 'list' && field.packed;
}

function printRead(field: DescField, earlier: string = 'undefined'): string {
  const { kind, typeScript }: FieldType = typeOf(field);
  if (kind === 'message') return `read${typeScript}(reader, reader.delimit(), ${earlier})`;
  if (kind === 'enum') return `reader.word(${typeScript}, '${field.jsonName}')`;
  if (kind === 'string') return `reader.string(${field.number}, '${field.jsonName}')`;
  return `reader.${kind}()`;
}

function printCases(field: DescField, isUnion: boolean): string[] {
  const name: string = field.jsonName;
  const arm = (tag: number, code: string): string => `      case ${tag}: ${code}; break;`;
  if (isUnion) {
    const read: string = printRead(field, `message.case === '${name}' ? message.value : undefined`);
    const value: string = field.enum === undefined ? read : `reader.required(${read}, '${name}')`;
    return [arm(tagOf(field), `message = { case: '${name}', value: ${value} }`)];
  }
  if (field.fieldKind !== 'list') {
    return [arm(tagOf(field), `message.${name} = ${printRead(field, `message.${name}`)}`)];
  }
  const push: string = `message.${name} = reader.append(message.${name}, ${printRead(field)}, '${name}')`;
  const packed: string = `for (const stop: number = reader.delimit(); reader.hasMore(stop); ) ${push}`;
  return [arm(tagOf(field), push), ...(isPacked(field) ? [arm(tagOf(field, 2), packed)] : [])];
}

function printWrite(field: DescField, value: string): string {
  const { kind, typeScript }: FieldType = typeOf(field);
  const tag: number = tagOf(field);
  if (kind === 'message') {
    return `const start: number = writer.open(${tag}); write${typeScript}(writer, ${value}); writer.close(start);`;
  }
  if (kind === 'enum') return `writer.word(${tag}, ${typeScript}, ${value});`;
  return `writer.${kind}(${tag}, ${value});`;
}

function printFieldWrite(field: DescField): string {
  const value: string = `message.${field.jsonName}`;
  const write: string = printWriteIfSet(field, value);
  if (field.message?.name !== 'Element') return `  ${write}`;
  return `  if (${value} instanceof EncodedMessages) writer.encoded(${tagOf(field)}, ${value});\n  else ${write}`;
}

function printWriteIfSet(field: DescField, value: string): string {
  const { kind }: FieldType = typeOf(field);
  if (isPacked(field)) {
    return `if (${value}?.length) writer.${kind}s(${tagOf(field, 2)}, ${value});`;
  }
  if (field.fieldKind === 'list') {
    return `if (${value} !== undefined) for (const item of ${value}) { ${printWrite(field, 'item')} }`;
  }
  const isNotZero: string = kind === 'bytes' ? `${value}?.length` : value;
  const isSet: string = isOptional(field) ? `${value} !== undefined` : isNotZero;
  return `if (${isSet}) { ${printWrite(field, value)} }`;
}

function printUnionWrites({ fields }: DescMessage): string {
  const arms: string[] = fields.map(
    (field) => `    case '${field.jsonName}': { ${printWrite(field, 'message.value')} break; }`,
  );
  return `  switch (message.case) {\n${arms.join('\n')}\n  }`;
}

function printFieldSchema(field: DescField): string {
  const { kind, typeScript }: FieldType = typeOf(field);
  const facts: string[] = [
    `name: '${field.jsonName}'`,
    `protoName: '${field.name}'`,
    `number: ${field.number}`,
    `kind: '${kind}'`,
    ...(field.scalar === undefined ? [`type: () => ${typeScript}`] : []),
    `repeated: ${String(field.fieldKind === 'list')}`,
    `optional: ${String(isOptional(field))}`,
    `comment: ${JSON.stringify(commentOf(field))}`,
  ];
  return `    { ${facts.join(', ')} },`;
}
