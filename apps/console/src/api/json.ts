import type { Element, ListInfo, RequestOf, ResponseOf, RpcName } from '@pinlist/protocol';

/** Text if the bytes are UTF-8. */
export type Value = string | { base64: string };

/** A message of the protocol, as HTTP carries it. */
export type Json<Message> = Message extends bigint
  ? string
  : Message extends Uint8Array
    ? Value
    : Message extends readonly (infer Item)[]
      ? Json<Item>[]
      : Message extends { case: infer Case; value: infer Inner }
        ? Record<Case & string, Json<Inner>>
        : { [Field in keyof Message]: Json<Message[Field]> };

type Sparse<Message> = Message extends readonly unknown[] | Value
  ? Message extends readonly (infer Item)[]
    ? Sparse<Item>[]
    : Message
  : { [Field in keyof Message]?: Sparse<Message[Field]> };

export type Question<Name extends RpcName> = Sparse<Json<RequestOf<Name>>>;
export type Answer<Name extends RpcName> = Json<ResponseOf<Name>>;

export type List = Json<ListInfo>;
export type Item = Json<Element>;
