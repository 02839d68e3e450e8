import { Chain, Link } from '../chain/records';
import { ArenaError, quote } from '../errors';
import type { Address } from '../memory/address';
import {
  ClassField,
  ElementField,
  Extras,
  type Layout,
  type LayoutCode,
  ListField,
} from '../store/records';
import { Catalog } from './catalog';
import { layoutCodeOf, requireSameOptions } from './checks';
import type { DEFAULT_CLASS, DEFAULT_LINK, ElementClass } from './classes';
import { type Codec, codecs } from './codecs';
import { List } from './list';
import { ListAccess } from './list-access';
import type { Named } from './named';
import { classNameOf, codecOf } from './options';

export interface ListOptions<
  Value,
  Class extends string,
  Links extends string,
  Link extends Links,
> {
  /** `codecs.bytes` by default. It belongs to the returned view, and is not stored. */
  readonly codec?: Codec<Value>;
  /** `packed` by default. */
  readonly layout?: Layout;
  readonly class?: ElementClass<Class, Links>;
  /** Needed if the class has several. */
  readonly link?: Link;
  /** Cursors wrap at the ends. */
  readonly circular?: boolean;
}

export class Lists extends Catalog<List> {
  /** Asking again with the same options returns the same list. */
  create<
    Value = Uint8Array,
    Class extends string = typeof DEFAULT_CLASS,
    Links extends string = typeof DEFAULT_LINK,
    const Link extends Links = Links,
  >(name: string, options: ListOptions<Value, Class, Links, Link> = {}): List<Value, Class, Link> {
    const { layout = 'packed', circular = false } = options;
    const layoutCode: LayoutCode = layoutCodeOf(layout);
    const className: string = classNameOf(options);
    const codec: Codec<unknown> = codecOf(options);
    const elementClass: Address = this.scope.classes.require(className);
    const links: readonly string[] = this.store.linkNames.of(elementClass);
    const link: string = chooseLink(className, links, options.link);
    const existing: List | undefined = this.find(name);
    if (existing === undefined) {
      this.add(name, elementClass, links.indexOf(link), layoutCode, circular);
    } else {
      requireSameOptions(`list ${quote(name)}`, existing, {
        layout,
        class: className,
        link,
        circular,
      });
    }
    return this.get(name).as(codec) as List<Value, Class, Link>;
  }

  /** Frees the name, closes the cursors and removes the elements. Returns how many there were. */
  delete(name: string): number {
    const list: List = this.get(name);
    const { record } = list.access;
    for (const cursor of this.store.cursors.on(record)) this.store.cursors.close(cursor);
    const removed: number = list.clear();
    this.store.changes.note(record);
    this.store.timers.onFree(record);
    this.directory.unlist(record);
    this.store.extensions.freeIfUnpinned(record);
    return removed;
  }

  /** @internal */
  protected view(named: Named): List {
    return new List(new ListAccess(named), codecs.bytes);
  }

  private add(
    name: string,
    elementClass: Address,
    linkIndex: number,
    layout: LayoutCode,
    circular: boolean,
  ): void {
    const { memory } = this.store;
    const singly: number = memory.get(elementClass, ClassField.Singly);
    const linkWords: number = singly ? Link.SinglyWords : Link.DoublyWords;
    const list: Address = this.directory.add(name);
    memory.set(list, ListField.Sequence + Chain.Singly, singly);
    memory.set(list, ListField.Class, elementClass);
    memory.set(list, ListField.LinkIndex, linkIndex);
    memory.set(list, ListField.LinkOffset, ElementField.Links + linkIndex * linkWords);
    memory.set(list, ListField.Layout, layout);
    memory.set(list, ListField.Extras, circular ? Extras.Circular : 0);
  }
}

function chooseLink(
  className: string,
  links: readonly string[],
  wanted: string | undefined,
): string {
  if (wanted === undefined ? links.length === 1 : links.includes(wanted)) return wanted ?? links[0];
  const choices: string = `class ${quote(className)} has ${links.map(quote).join(', ')}`;
  const cause: string = wanted === undefined ? 'is required' : `${quote(wanted)} does not exist`;
  throw new ArenaError('INVALID_ARGUMENT', `link ${cause}: ${choices}`);
}
