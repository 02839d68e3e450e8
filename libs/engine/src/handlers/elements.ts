import type { History, Place } from '@pinlist/arena';
import { type EncodedMessages, invalid } from '@pinlist/protocol';
import { textBytes } from '../answer-budget';
import { checkVersion, handleOf, required } from '../arguments';
import type { Handlers } from '../context';
import { errorText } from '../leases';
import { inMargin, Margin } from '../margin';
import { expiryOf } from './placing';

export const elementHandlers = {
  getElement(context, request) {
    const handle: bigint = handleOf(context.arena, request.element, 'element');
    const element: EncodedMessages = context.read(handle, request.omitValues);
    const lists: Place[] = context.arena.elements.placesOf(handle);
    for (const { list, link } of lists) {
      context.answerBudget.take(textBytes(list) + textBytes(link));
    }
    const { expiries, moves, attempts, nowMs } = context.host;
    if (!context.host.hasTimers(handle)) return { element, lists };
    const leftUntil = (atMs: number | undefined): number | undefined =>
      atMs && Math.max(0, atMs - nowMs);
    const history: History = attempts.ofAnyLink(handle);
    const lastError: string | undefined = errorText(history.lastError);
    context.answerBudget.take(textBytes(lastError ?? ''));
    return {
      element,
      lists,
      expiresInMs: leftUntil(expiries.deadlineOf(handle)),
      dueInMs: leftUntil(moves.of(handle).at(0)?.deadlineMs),
      attempts: history.attempts || undefined,
      lastError,
    };
  },

  expire(context, { element, ttlMs, never }) {
    const { arena, host } = context;
    if (never === (ttlMs !== undefined)) throw invalid('give either ttlMs or never');
    const deadlineMs: number | undefined = expiryOf(context, ttlMs);
    const handle: bigint = handleOf(arena, element, 'element');
    inMargin(arena, Margin.Conveniences, () => host.expiries.set(handle, deadlineMs));
    return {};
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
    const element: EncodedMessages = context.read(handle, request.omitValues);
    arena.elements.destroy(handle);
    return { element };
  },
} satisfies Partial<Handlers>;
