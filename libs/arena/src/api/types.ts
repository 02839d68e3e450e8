/** An element's name for life. The type parameter keeps the classes apart at compile time. */
export type Handle<Class extends string = string> = bigint & { readonly __class?: Class };

/** A copy of an element as it was when it was read. */
export interface Element<Value = Uint8Array, Class extends string = string> {
  readonly handle: Handle<Class>;
  readonly value: Value;
  readonly version: bigint;
  readonly table: string | undefined;
  readonly key: string | undefined;
}

export type End = 'front' | 'back';

/** A gap in a list, named without a cursor. `index: n` is the gap before element n; -1 is the one before the last. */
export type PlainPosition<Class extends string = string> =
  | End
  | { readonly before: Handle<Class> }
  | { readonly after: Handle<Class> }
  | { readonly index: number };

export interface ReadOptions {
  /**
   * Asked before each element is read, with the size of its value, key and table name.
   * Returning false ends the call there, and leaves that element alone.
   */
  readonly admit?: (bytes: number) => boolean;
}

export interface Place {
  readonly list: string;
  readonly link: string;
  readonly index: number;
}
