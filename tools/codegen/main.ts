import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import {
  createFileRegistry,
  type DescFile,
  type DescMessage,
  type DescMethod,
  fromBinary,
  toBinary,
} from '@bufbuild/protobuf';
import {
  type FileDescriptorProto,
  FileDescriptorProtoSchema,
  type FileDescriptorSet,
  FileDescriptorSetSchema,
} from '@bufbuild/protobuf/wkt';
import { commentOf, lowerFirst } from './names';
import { printEnum, printMessage } from './print-message';

const OUTPUT: string = 'libs/protocol/src/generated';
const HEADER: string = '// Generated from proto/ by `npm run generate`. Do not edit.\n';

function methodsOf(files: DescFile[]): DescMethod[] {
  return files.flatMap((file) => file.services).flatMap((service) => service.methods);
}

function printMessages(files: DescFile[]): string {
  const answers: Set<DescMessage> = new Set(methodsOf(files).map(({ output }) => output));
  return [
    "import type { MessageType } from '../message-type';",
    "import type { EnumType, Init } from '../schema';",
    "import { EncodedMessages } from '../wire/encoded-messages';",
    "import type { Reader } from '../wire/reader';",
    "import type { Writer } from '../wire/writer';",
    ...files.flatMap((file) => file.enums).map(printEnum),
    ...files.flatMap((file) => file.messages).map((desc) => printMessage(desc, answers.has(desc))),
  ].join('\n');
}

function printRpcs(files: DescFile[]): string {
  const rows: string[] = methodsOf(files).map((method) => {
    const facts: string = [
      `name: '${method.name}'`,
      `path: '/${method.parent.typeName}/${method.name}'`,
      `comment: ${JSON.stringify(commentOf(method))}`,
      `requestStream: ${String(method.methodKind === 'bidi_streaming')}`,
      `responseStream: ${String(method.methodKind !== 'unary')}`,
      `request: messages.${method.input.name}`,
      `response: messages.${method.output.name}`,
    ].join(', ');
    return `  ${lowerFirst(method.name)}: { ${facts} },`;
  });
  return [
    "import * as messages from './messages';\n",
    'export const RPCS = {',
    ...rows,
    '} as const;\n',
  ].join('\n');
}

function printDescriptors(sets: FileDescriptorSet[]): string {
  const rows: string[] = sets
    .flatMap((set) => set.file)
    .map((file) => {
      const bytes: Uint8Array = toBinary(FileDescriptorProtoSchema, {
        ...file,
        sourceCodeInfo: undefined,
        $unknown: undefined,
      });
      return `  // ${file.name}\n  '${Buffer.from(bytes).toString('base64')}',`;
    });
  return ['export const FILE_DESCRIPTORS: readonly string[] = [', ...rows, '];\n'].join('\n');
}

function build(folder: string): FileDescriptorSet {
  const flags: string[] = ['--as-file-descriptor-set', '-o', '-'];
  return fromBinary(
    FileDescriptorSetSchema,
    execFileSync('buf', ['build', '--config', '{"version":"v2"}', ...flags], { cwd: folder }),
  );
}

/**
 * k6 learns only the types that a service's file imports, and empties an error whose details it
 * cannot read. The import is not in `proto/`, which thus compiles with no file of Google's.
 */
function withImports(set: FileDescriptorSet, imported: FileDescriptorSet): FileDescriptorSet {
  const names: string[] = imported.file.map(({ name }) => name);
  const files: FileDescriptorProto[] = set.file.map((file) =>
    file.service.length === 0 ? file : { ...file, dependency: [...file.dependency, ...names] },
  );
  return { ...set, file: [...imported.file, ...files] };
}

const descriptors: FileDescriptorSet = build('proto');
const reflected: FileDescriptorSet = withImports(descriptors, build('tools/codegen/reflected'));
// The health library's own descriptor has a malformed map entry, which reflection clients refuse.
const health: FileDescriptorSet = build('node_modules/grpc-health-check/proto');
const protoFiles: DescFile[] = [...createFileRegistry(descriptors).files];
writeFileSync(`${OUTPUT}/messages.ts`, HEADER + printMessages(protoFiles));
writeFileSync(`${OUTPUT}/rpcs.ts`, HEADER + printRpcs(protoFiles));
writeFileSync(`${OUTPUT}/descriptors.ts`, HEADER + printDescriptors([reflected, health]));
