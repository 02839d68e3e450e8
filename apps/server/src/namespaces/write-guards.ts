import type { Arena } from '@pinlist/arena';
import type { Headroom } from '@pinlist/journal';
import type { Op, PinlistError } from '@pinlist/protocol';

/** Any other op takes only a little room, on its way to reading, moving or removing what is there. */
const ADDS_DATA: ReadonlySet<Op['case']> = new Set<Op['case']>([
  'insert',
  'put',
  'update',
  'createList',
  'createTable',
  'createClass',
]);

/** Runs a batch. It is undone and refused if it adds data that the disk cannot spare room for. */
export function withinHeadroom<Response>(
  headroom: Headroom,
  arena: Arena,
  ops: readonly Op[],
  execute: () => Response,
): Response {
  if (!ops.some((op) => ADDS_DATA.has(op.case))) return execute();
  return arena.atomically(() => {
    const { bytes } = arena.image;
    const response: Response = execute();
    if (arena.image.bytes > bytes) headroom.require(arena.image.bytes - bytes);
    return response;
  });
}

/** Runs a batch. It is undone and refused if it changes anything. */
export function withoutWrites<Response>(
  refusal: PinlistError,
  arena: Arena,
  execute: () => Response,
): Response {
  return arena.atomically(() => {
    const mark: number = arena.writeMark;
    const response: Response = execute();
    if (arena.writeMark !== mark) throw refusal;
    return response;
  });
}
