import { ArenaError } from '../errors';
import { Limit } from '../limits';
import { type Address, type LinkAddress, NIL } from '../memory/address';
import type { Handles } from '../memory/handles';
import type { Memory } from '../memory/memory';
import { SlotKind } from '../memory/slab';
import type { Cursors } from './cursors';
import { ListField } from './records';

/** One iterator's way through a list, on a cursor of its own. */
export interface Walk {
  readonly cursorId: bigint;
  /** How many steps all walks had made at its latest. */
  lastStep: number;
  wasGivenUp: boolean;
}

/**
 * The walks that are under way. Nothing tells us when a program drops an unfinished iterator, so a
 * list that runs out of cursors gives up the walks that have stood still for longest.
 */
export class Walks {
  private readonly byCursorId: Map<bigint, Walk> = new Map();
  private steps: number = 0;
  private pruneAtSize: number = Limit.CursorsPerList;

  constructor(
    private readonly memory: Memory,
    private readonly handles: Handles,
    private readonly cursors: Cursors,
  ) {}

  /** Opens a cursor that is no walk's until `begin`, and returns its id. */
  openCursor(list: Address, gap: LinkAddress): bigint {
    if (this.memory.get(list, ListField.CursorCount) === Limit.CursorsPerList) this.makeRoom(list);
    const id: bigint = this.handles.of(this.cursors.open(list, gap));
    // After a rollback, the id of a walk's cursor is issued again.
    if (this.byCursorId.size > 0) this.byCursorId.delete(id);
    return id;
  }

  begin(cursorId: bigint): Walk {
    // Inside a transaction, a cursor that is closed may yet come back.
    if (this.byCursorId.size >= this.pruneAtSize && this.memory.writeMark === 0) this.prune();
    const walk: Walk = { cursorId, lastStep: this.steps, wasGivenUp: false };
    this.byCursorId.set(cursorId, walk);
    return walk;
  }

  /** Call before each step of `walk`. */
  step(walk: Walk): void {
    walk.lastStep = ++this.steps;
    if (!walk.wasGivenUp || this.cursorOf(walk) !== NIL) return;
    const cause: string = `it stood still while its list reached ${Limit.CursorsPerList} cursors`;
    throw new ArenaError('CURSOR_NOT_FOUND', `this iterator was closed: ${cause}`);
  }

  end(walk: Walk): void {
    this.byCursorId.delete(walk.cursorId);
  }

  /** Gives up half of the list's walks at once, so that this search is rare. */
  private makeRoom(list: Address): void {
    const { cursors } = this;
    const walks: Walk[] = [...this.byCursorId.values()]
      .filter((walk) => this.cursorOf(walk) !== NIL && cursors.listOf(this.cursorOf(walk)) === list)
      .sort((a, b) => a.lastStep - b.lastStep);
    for (const walk of walks.slice(0, Math.ceil(walks.length / 2))) {
      cursors.close(this.cursorOf(walk));
      walk.wasGivenUp = true;
    }
  }

  /** Forgets the walks that were given up, or whose list was deleted. */
  private prune(): void {
    for (const walk of this.byCursorId.values()) if (this.cursorOf(walk) === NIL) this.end(walk);
    this.pruneAtSize = 2 * this.byCursorId.size + Limit.CursorsPerList;
  }

  private cursorOf({ cursorId }: Walk): Address {
    return this.handles.resolve(cursorId, SlotKind.Cursor);
  }
}
