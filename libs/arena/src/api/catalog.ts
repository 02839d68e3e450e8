import { NIL } from '../memory/address';
import type { Directory, NamePage } from '../store/directory';
import type { Scope, Store } from '../store/store';
import { requireCount } from './checks';
import { Named } from './named';

const CACHED_VIEWS: number = 4096;

/** Finds lists, tables or classes by name. They live in the arena; a view only knows its name. */
export abstract class Catalog<View extends { readonly name: string; readonly exists: boolean }> {
  private readonly views: Map<string, View> = new Map();
  /** A batch often repeats one name. Comparing with the last name is faster than the map. */
  private lastName: string = '';
  private last: View | undefined;

  /** @internal */
  constructor(
    /** @internal */
    protected readonly store: Store,
    /** @internal */
    protected readonly scope: Scope,
    /** @internal */
    protected readonly directory: Directory,
  ) {}

  get size(): number {
    return this.directory.size;
  }

  find(name: string): View | undefined {
    if (name !== this.lastName) this.last = this.views.get(name);
    this.lastName = name;
    if (this.last !== undefined) return this.last.exists ? this.last : undefined;
    if (this.directory.find(name) === NIL) return undefined;
    if (this.views.size === CACHED_VIEWS) this.views.clear();
    this.last = this.view(new Named(this.store, this.scope, this.directory, name));
    this.views.set(name, this.last);
    return this.last;
  }

  get(name: string): View {
    const view: View | undefined = this.find(name);
    if (view === undefined) throw this.directory.missing(name);
    return view;
  }

  /** In the byte order of their UTF-8. */
  names(page: NamePage = {}): string[] {
    requireCount(page.limit ?? 0, 'limit');
    return this.directory.names(page);
  }

  /** @internal */
  protected abstract view(named: Named): View;
}
