import type { List, Rules } from '@pinlist/arena';
import {
  type End,
  invalid,
  type ListInfo,
  type Overflow,
  type UpdateListRequest,
} from '@pinlist/protocol';
import type { Context, Sparse } from '../context';

const DROP_ENDS: Record<Overflow, End | undefined> = {
  refuse: undefined,
  dropFront: 'front',
  dropBack: 'back',
};

/** A rule that has its default is left out. */
export function listInfo({ host, leases }: Context, list: List): Sparse<ListInfo> {
  const { name, length, layout, link, circular } = list;
  const rules: Rules = host.rules.of(list);
  const overflow: Overflow =
    rules.dropEnd === undefined ? 'refuse' : rules.dropEnd === 'front' ? 'dropFront' : 'dropBack';
  return {
    name,
    length,
    layout,
    class: list.class,
    link,
    circular,
    maxLength: rules.maxLength || undefined,
    overflow: overflow === 'refuse' && rules.maxLength === 0 ? undefined : overflow,
    deleteDropped: rules.deleteDropped || undefined,
    dropForMemory: rules.dropForMemory || undefined,
    maxAttempts: rules.maxAttempts || undefined,
    deadList: rules.maxAttempts > 0 ? leases.deadListNameOf(name) : host.rules.deadListOf(list),
    paused: rules.paused || undefined,
  };
}

export function updateRules(context: Context, list: List, request: UpdateListRequest): void {
  const { host, destinations, leases, caps } = context;
  const old: Rules = host.rules.of(list);
  const { maxLength, overflow, maxAttempts, deadList } = request;
  const rules: Rules = {
    maxLength: maxLength ?? old.maxLength,
    dropEnd: overflow === undefined ? old.dropEnd : DROP_ENDS[overflow],
    deleteDropped: request.deleteDropped ?? old.deleteDropped,
    dropForMemory: request.dropForMemory ?? old.dropForMemory,
    maxAttempts: maxAttempts ?? old.maxAttempts,
    paused: request.paused ?? old.paused,
  };
  if (request.dropForMemory === true && rules.dropEnd === undefined) {
    throw invalid('dropForMemory needs overflow to be dropFront or dropBack');
  }
  if (deadList === list.name) throw invalid('deadList must not be the list itself');
  host.rules.set(list, rules);
  if (deadList !== undefined) host.rules.setDeadList(list, deadList || undefined);
  if (
    (deadList ?? '') !== '' ||
    (rules.maxAttempts > 0 && (maxAttempts ?? deadList) !== undefined)
  ) {
    destinations.findCompanion(leases.deadListNameOf(list.name), list, 'the dead list');
  }
  if ((maxLength ?? overflow) !== undefined) caps.trim(list);
}
