import { type Codec, codecs } from './codecs';
import { Cursor } from './cursor';
import { Elements } from './elements';
import { CALL, KnownOptions } from './known-options';
import { List } from './list';
import { Table } from './table';
import type { Sender } from './transport/sender';
import type { CallOptions, ClassInfo } from './types';

const CREATE_CLASS: KnownOptions<CallOptions & Partial<Pick<ClassInfo, 'links' | 'linkage'>>> =
  new KnownOptions('createClass', {
    links: true,
    linkage: true,
    ...CALL,
  });

/** What a client and an atomic batch both offer. Values are text, unless a codec is given. */
export class Scope {
  /** @internal */
  constructor(
    /** @internal */
    readonly sender: Sender,
  ) {}

  list<Value = string>(name: string, codec?: Codec<Value>): List<Value> {
    return new List(this.sender, name, orText(codec));
  }

  table<Value = string>(name: string, codec?: Codec<Value>): Table<Value> {
    return new Table(this.sender, name, orText(codec));
  }

  elements<Value = string>(codec?: Codec<Value>): Elements<Value> {
    return new Elements(this.sender, orText(codec));
  }

  cursor<Value = string>(id: bigint, codec?: Codec<Value>): Cursor<Value> {
    return new Cursor(this.sender, id, orText(codec));
  }

  /** An element of the class can be on one list for each link. */
  createClass(
    name: string,
    options: CallOptions & {
      readonly links: readonly string[];
      readonly linkage?: ClassInfo['linkage'];
    },
  ): Promise<ClassInfo> {
    CREATE_CLASS.warn(options);
    return this.sender.send(
      'createClass',
      () => ({ ...options, class: name }),
      (info) => info as ClassInfo,
      options,
    );
  }
}

function orText<Value>(codec: Codec<Value> | undefined): Codec<Value> {
  return codec ?? (codecs.text as Codec<unknown> as Codec<Value>);
}
