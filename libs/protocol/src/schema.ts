/** What an encoder accepts: any field may be left out. */
export type Init<Message> = Message extends
  Uint8Array | string | number | bigint | boolean | undefined
  ? Message
  : Message extends readonly (infer Item)[]
    ? readonly Init<Item>[]
    : Message extends { case: infer Case; value: infer Value }
      ? { readonly case: Case; readonly value: Init<Value> }
      : { readonly [Name in keyof Message]?: Init<Message[Name]> };

/** In TypeScript and JSON, an enum's values are words. `words[0]` is number 1. */
export interface EnumType<Word extends string = string> {
  readonly name: string;
  readonly words: readonly Word[];
  /** By number, from the unspecified 0. */
  readonly protoNames: readonly string[];
}

/** An `int64` is a `number`. Beyond 2^53 it is rounded, and keeps its sign and size. */
export type ScalarKind =
  'bool' | 'uint32' | 'int32' | 'int64' | 'fixed64' | 'double' | 'string' | 'bytes';

export type Field = {
  readonly name: string;
  readonly protoName: string;
  readonly number: number;
  readonly repeated: boolean;
  /** It is `undefined` when it was not sent. */
  readonly optional: boolean;
  readonly comment: string;
} & (
  | { readonly kind: ScalarKind }
  | { readonly kind: 'enum'; readonly type: () => EnumType }
  | { readonly kind: 'message'; readonly type: () => MessageSchema }
);

export interface MessageSchema {
  readonly name: string;
  readonly comment: string;
  /** Exactly one field is set, and the message is a `{case, value}`. */
  readonly isUnion: boolean;
  readonly fields: readonly Field[];
}
