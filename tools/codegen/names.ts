import {
  type DescEnum,
  type DescField,
  type DescMessage,
  type DescMethod,
  ScalarType,
} from '@bufbuild/protobuf';
import { getComments } from '@bufbuild/protoplugin';

export interface FieldType {
  /** The name of the reader's and the writer's method, for a scalar. */
  readonly kind: string;
  readonly typeScript: string;
  readonly wireType: number;
  readonly zero: string;
}

const SCALARS: Partial<Record<ScalarType, FieldType>> = {
  [ScalarType.BOOL]: { kind: 'bool', typeScript: 'boolean', wireType: 0, zero: 'false' },
  [ScalarType.UINT32]: { kind: 'uint32', typeScript: 'number', wireType: 0, zero: '0' },
  [ScalarType.INT32]: { kind: 'int32', typeScript: 'number', wireType: 0, zero: '0' },
  [ScalarType.INT64]: { kind: 'int64', typeScript: 'number', wireType: 0, zero: '0' },
  [ScalarType.FIXED64]: { kind: 'fixed64', typeScript: 'bigint', wireType: 1, zero: '0n' },
  [ScalarType.DOUBLE]: { kind: 'double', typeScript: 'number', wireType: 1, zero: '0' },
  [ScalarType.STRING]: { kind: 'string', typeScript: 'string', wireType: 2, zero: "''" },
  [ScalarType.BYTES]: {
    kind: 'bytes',
    typeScript: 'Uint8Array',
    wireType: 2,
    zero: 'new Uint8Array()',
  },
};

export function typeOf(field: DescField): FieldType {
  if (field.message !== undefined) {
    return { kind: 'message', typeScript: field.message.name, wireType: 2, zero: 'undefined' };
  }
  if (field.enum !== undefined) {
    return { kind: 'enum', typeScript: field.enum.name, wireType: 0, zero: 'undefined' };
  }
  const scalar: FieldType | undefined = SCALARS[field.scalar];
  if (scalar === undefined) throw new Error(`${field.name}: add its type to tools/codegen`);
  return scalar;
}

/** Whether the field is `undefined` when it was not sent. */
export function isOptional(field: DescField): boolean {
  return field.fieldKind !== 'list' && (field.proto.proto3Optional || field.scalar === undefined);
}

export function commentOf(desc: DescMessage | DescField | DescEnum | DescMethod): string {
  return (getComments(desc).leading ?? '').replace(/\s+/g, ' ').trim();
}

/** `DROP_FRONT` is `dropFront`. */
export function camelCase(name: string): string {
  return name.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

export function lowerFirst(name: string): string {
  return name[0].toLowerCase() + name.slice(1);
}
