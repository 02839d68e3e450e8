import type { Place } from '@pinlist/arena';
import type { Element } from '@pinlist/protocol';
import { textBytes } from '../answer-budget';
import { checkVersion, handleOf, required } from '../arguments';
import type { Handlers } from '../context';
import { valueCodec } from '../views';

export const elementHandlers = {
  getElement(context, request) {
    const handle: bigint = handleOf(context.arena, request.element, 'element');
    const element: Element = context.read(handle, request.omitValues);
    const lists: Place[] = context.arena.elements.placesOf(handle);
    for (const { list, link } of lists) context.budget.take(textBytes(list) + textBytes(link));
    return { element, lists };
  },

  update(context, request) {
    const handle: bigint = required(request.handle, 'handle');
    const value: Uint8Array = required(request.value, 'value');
    checkVersion(context.arena, handle, request.ifVersion, 'handle');
    context.arena.elements.update(handle, value);
    return { element: context.read(handle, request.omitValues) };
  },

  deleteElement(context, request) {
    const { arena } = context;
    const handle: bigint = handleOf(arena, request.element, 'element');
    checkVersion(arena, handle, request.ifVersion, 'element');
    const deleted: Element = arena.elements.as(valueCodec(request.omitValues)).delete(handle);
    context.leases.endEverywhere([deleted]);
    return { element: context.charge(deleted) };
  },
} satisfies Partial<Handlers>;
