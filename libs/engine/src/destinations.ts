import type { Arena, ElementClass, List, ListOptions, Place } from '@pinlist/arena';
import { quote, refusal } from '@pinlist/protocol';
import { inMargin, Margin } from './margin';
import { Longest } from './pages';

/** Finds the list that an operation adds to, and makes it if it is missing. */
export class Destinations {
  constructor(private readonly arena: Arena) {}

  forNewElements(name: string): List {
    return this.arena.lists.find(name) ?? this.arena.lists.create(name);
  }

  /** A list that is made gets the class, the link and the layout of `source`. */
  findOrCreateLike(name: string, source: List<unknown>): List {
    const { classes } = this.arena;
    return (
      this.arena.lists.find(name) ??
      this.createForMove(name, {
        class: classes.get(source.class),
        link: source.link,
        layout: source.layout,
      })
    );
  }

  /** A list that elements go to from `list`, such as its dead list. `what` names it in an error. */
  companion(name: string, list: List<unknown>, what: string): List {
    return this.findCompanion(name, list, what) ?? this.findOrCreateLike(name, list);
  }

  /** Refuses a name that is too long, and a list of another class or link. */
  findCompanion(name: string, list: List<unknown>, what: string): List | undefined {
    if (name.length * 3 > Longest.Name && Buffer.byteLength(name) > Longest.Name) {
      throw refusal('TOO_LARGE', `the name of ${what} would be longer than ${Longest.Name} bytes`);
    }
    const companion: List | undefined = this.arena.lists.find(name);
    companion?.access.requireSameKind(list.access, what);
    return companion;
  }

  forElement(name: string, handle: bigint): List {
    const existing: List | undefined = this.arena.lists.find(name);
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
      : this.findOrCreateLike(name, lists.get(place.list));
  }

  private createForMove(
    name: string,
    options: ListOptions<Uint8Array, string, string, string>,
  ): List {
    return inMargin(this.arena, Margin.Draining, () => this.arena.lists.create(name, options));
  }
}
