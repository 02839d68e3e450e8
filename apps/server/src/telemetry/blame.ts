import type { Op, Ref } from '@pinlist/protocol';

/** An op within these bounds takes so little time that reading the clock for it would show. */
const enum Small {
  Elements = 16,
  Bytes = 8192,
}

const PRINTABLE_NAME: RegExp = /^[^\p{Cc}]{1,255}$/u;

/** An operation, and what it names. A name is left out if it could not be that of a list or a table. */
export interface Target {
  readonly operation: string | undefined;
  readonly list: string | undefined;
  readonly table: string | undefined;
}

/** Whether the op may take far longer than most, as far as its request shows. */
export function isBulky(op: Op): boolean {
  // Most ops are named first, as the cases are tried in turn.
  const { case: name, value } = op;
  if (name === 'insert') {
    const { values } = value;
    return values.length > Small.Elements || (values.length > 0 && values[0].length > Small.Bytes);
  }
  if (name === 'pop' || name === 'readCursor') return (value.count ?? 1) > Small.Elements;
  if (name === 'put' || name === 'update') return (value.value?.length ?? 0) > Small.Bytes;
  if (name === 'move' || name === 'getElement' || name === 'deleteElement') return false;
  if (name === 'remove') return value.elements.length > Small.Elements;
  if (name === 'range' || name === 'scanTable' || name === 'listLists' || name === 'listTables') {
    return (value.limit ?? Infinity) > Small.Elements;
  }
  return (
    name === 'getLayout' || name === 'clear' || name === 'deleteList' || name === 'deleteTable'
  );
}

export function targetOf(op: Op | undefined): Target {
  const { list, table, element } = (op?.value ?? {}) as Partial<Target> & { element?: Ref };
  return {
    operation: op?.case,
    list: printable(list),
    table: printable(table ?? element?.table),
  };
}

/**
 * The target whose ops together took most of a batch's time in the engine. Bulky ops were timed,
 * and the others share the rest evenly.
 */
export function blame(
  ops: readonly Op[],
  engineMs: number,
  bulkyMs: ReadonlyMap<Op, number> = new Map(),
): Target {
  let restMs: number = engineMs;
  for (const ms of bulkyMs.values()) restMs -= ms;
  const shareMs: number = restMs / Math.max(1, ops.length - bulkyMs.size);
  const totalsMs: Map<string, number> = new Map();
  let worst: Target = targetOf(ops.at(0));
  let worstMs: number = 0;
  for (const op of ops) {
    const target: Target = targetOf(op);
    const key: string = [target.operation, target.list, target.table].join('\n');
    const totalMs: number = (totalsMs.get(key) ?? 0) + (bulkyMs.get(op) ?? shareMs);
    totalsMs.set(key, totalMs);
    if (totalMs > worstMs) [worst, worstMs] = [target, totalMs];
  }
  return worst;
}

function printable(name: string | undefined): string | undefined {
  return PRINTABLE_NAME.test(name ?? '') ? name : undefined;
}
