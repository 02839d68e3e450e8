import { ArenaError, quote } from '../errors';
import { Limit } from '../limits';
import type { Address } from '../memory/address';
import { loadName } from '../store/directory';
import { ClassField } from '../store/records';
import { Catalog } from './catalog';
import { requireSameOptions } from './checks';
import type { Named } from './named';

export type Linkage = 'doubly' | 'singly';

export interface ClassOptions<Link extends string> {
  /** One to four names. An element can be on one list for each. */
  readonly links: readonly Link[];
  /** `doubly` by default. `singly` stores four bytes less for each link. */
  readonly linkage?: Linkage;
}

export const DEFAULT_CLASS = 'default' as const;
export const DEFAULT_LINK = 'main' as const;

/** A type of element: which links it has. */
export class ElementClass<Name extends string = string, Link extends string = string> {
  /** @internal */
  constructor(
    /** @internal */
    readonly named: Named,
  ) {}

  get name(): Name {
    return this.named.name as Name;
  }

  get exists(): boolean {
    return this.named.exists;
  }

  get links(): Link[] {
    return [...this.named.store.linkNames.of(this.named.record)] as Link[];
  }

  get linkage(): Linkage {
    return this.named.store.memory.get(this.named.record, ClassField.Singly) ? 'singly' : 'doubly';
  }
}

export class Classes extends Catalog<ElementClass> {
  /** Asking again for the same class returns it. A class cannot be changed or deleted. */
  create<const Name extends string, const Link extends string>(
    name: Name,
    { links, linkage = 'doubly' }: ClassOptions<Link>,
  ): ElementClass<Name, Link> {
    this.checkOptions(links, linkage);
    const existing: ElementClass | undefined = this.find(name);
    if (existing === undefined) {
      this.add(name, links, linkage);
    } else {
      requireSameOptions(`class ${quote(name)}`, existing, { links, linkage });
    }
    return this.get(name) as ElementClass<Name, Link>;
  }

  /** @internal */
  protected view(named: Named): ElementClass {
    return new ElementClass(named);
  }

  private add(name: string, links: readonly string[], linkage: Linkage): void {
    if (this.size === Limit.Classes) {
      throw new ArenaError('TOO_MANY', `there can be ${Limit.Classes} classes`);
    }
    const { memory, blobs } = this.store;
    memory.atomically(() => {
      const record: Address = this.directory.add(name);
      memory.set(record, ClassField.LinkCount, links.length);
      memory.set(record, ClassField.Singly, linkage === 'singly' ? 1 : 0);
      memory.set(record, ClassField.LinkNames, blobs.create(Buffer.from(links.join('\n')), 0));
    });
  }

  private checkOptions(links: readonly string[], linkage: string): void {
    if (links.length === 0 || links.length > Limit.LinksPerClass) {
      const rule: string = `a class has 1 to ${Limit.LinksPerClass} links`;
      throw new ArenaError('INVALID_ARGUMENT', `links: ${rule}, not ${links.length}`);
    }
    links.forEach((link, index) => {
      loadName(this.store, link, `links[${index}]`);
      if (links.indexOf(link) < index) {
        throw new ArenaError('INVALID_ARGUMENT', `links: ${quote(link)} is there twice`);
      }
    });
    if (linkage !== 'doubly' && linkage !== 'singly') {
      throw new ArenaError('INVALID_ARGUMENT', `linkage ${quote(linkage)} is not doubly or singly`);
    }
  }
}
