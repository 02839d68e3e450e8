import type { Element } from '@pinlist/protocol';

/** The most characters that can stand for one value: 1 MiB, all in JSON's longest escapes, and some indentation. */
export const LONGEST_ITEM: number = 13 * 1024 * 1024;
export const TOO_LONG: string = 'it is longer than any value can be';

/** One value of a file. */
export interface Item {
  /** Where it starts. */
  readonly line: number;
  readonly value: Uint8Array;
  readonly key?: string;
}

export interface ReadFlags {
  readonly keepBlank?: boolean;
  readonly column?: string;
  readonly key?: string;
  readonly delimiter?: string;
  /** False with `--no-header`. */
  readonly header?: boolean;
  readonly skip?: number;
  readonly shortRows?: boolean;
}

/** The lines that a reader has left out, which it counts as it goes. */
export interface Skipped {
  blank: number;
  title: number;
}

export type Entry = Pick<Element, 'key'> & { readonly value: Uint8Array };

export interface Source {
  /** Each call walks the list or the table anew. */
  entries(): AsyncIterable<Entry>;
  readonly withKeys: boolean;
}

/** Both directions stream, and throw an error that names the place and the cause. */
export interface Format {
  read(texts: AsyncIterable<string>, flags: ReadFlags, skipped: Skipped): AsyncIterable<Item>;
  /** Each text that it yields is a line or a row, without its ending. */
  write(source: Source): AsyncIterable<string>;
}
