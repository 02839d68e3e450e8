import type { Arena, ElementClass, List, Place } from '@pinlist/arena';
import { quote, refusal } from '@pinlist/protocol';

/* The list that an operation adds to, which is made if it is missing. */

export function listForNewElements(arena: Arena, name: string): List {
  return arena.lists.find(name) ?? arena.lists.create(name);
}

export function listLike(arena: Arena, name: string, source: List): List {
  return (
    arena.lists.find(name) ??
    arena.lists.create(name, {
      class: arena.classes.get(source.class),
      link: source.link,
      layout: source.layout,
    })
  );
}

export function listForElement(arena: Arena, name: string, handle: bigint): List {
  const existing: List | undefined = arena.lists.find(name);
  if (existing !== undefined) return existing;
  const elementClass: ElementClass = arena.classes.get(arena.elements.classOf(handle));
  if (elementClass.links.length > 1) {
    const advice: string = `class ${quote(elementClass.name)} has several links, so create it first`;
    throw refusal('LIST_NOT_FOUND', `there is no list ${quote(name)}; ${advice}`);
  }
  const place: Place | undefined = arena.elements.placesOf(handle).at(0);
  return place === undefined
    ? arena.lists.create(name, { class: elementClass })
    : listLike(arena, name, arena.lists.get(place.list));
}
