import type { Arena, ElementClass, List, ListOptions, Place } from '@pinlist/arena';
import { quote, refusal } from '@pinlist/protocol';
import { inMargin, Margin } from './margin';

/** Finds the list that an operation adds to, and makes it if it is missing. */
export class Destinations {
  constructor(
    private readonly arena: Arena,
    /** Is told of each such list, whether or not the operation then succeeds. */
    private readonly mayGrow: (name: string) => void,
  ) {}

  forNewElements(name: string): List {
    return this.find(name) ?? this.arena.lists.create(name);
  }

  like(name: string, source: List<unknown>): List {
    const { classes } = this.arena;
    return (
      this.find(name) ??
      this.createForMove(name, {
        class: classes.get(source.class),
        link: source.link,
        layout: source.layout,
      })
    );
  }

  forElement(name: string, handle: bigint): List {
    const existing: List | undefined = this.find(name);
    if (existing !== undefined) return existing;
    const { lists, classes, elements } = this.arena;
    const elementClass: ElementClass = classes.get(elements.classOf(handle));
    if (elementClass.links.length > 1) {
      const advice: string = `class ${quote(elementClass.name)} has several links, so create it first`;
      throw refusal('LIST_NOT_FOUND', `there is no list ${quote(name)}; ${advice}`);
    }
    const place: Place | undefined = elements.placesOf(handle).at(0);
    return place === undefined
      ? this.createForMove(name, { class: elementClass })
      : this.like(name, lists.get(place.list));
  }

  private createForMove(
    name: string,
    options: ListOptions<Uint8Array, string, string, string>,
  ): List {
    return inMargin(this.arena, Margin.Draining, () => this.arena.lists.create(name, options));
  }

  private find(name: string): List | undefined {
    this.mayGrow(name);
    return this.arena.lists.find(name);
  }
}
