import type { Arena } from '@pinlist/arena';
import { refusal } from '@pinlist/protocol';
import { Deadlines, type DueEntry, type Entry } from './deadlines';
import { EngineLimit } from './limits';

/** Closes the cursors that nobody has used for their `idleSeconds`. */
export class IdleCursors {
  readonly deadlines: Deadlines;

  constructor(private readonly arena: Arena) {
    this.deadlines = new Deadlines(arena, 'cursors');
  }

  add(id: bigint, idleSeconds: number, nowMs: number): void {
    if (this.deadlines.size >= EngineLimit.Cursors) {
      throw refusal('TOO_MANY', `a namespace can have ${EngineLimit.Cursors} open cursors`);
    }
    const data: Buffer = Buffer.allocUnsafe(4);
    data.writeUInt32LE(idleSeconds);
    this.deadlines.set(String(id), { deadlineMs: deadlineFor(data, nowMs), data });
  }

  touch(id: bigint, nowMs: number): void {
    const { data, deadlineMs: before } = this.deadlines.get(String(id)) as Entry;
    const deadlineMs: number = deadlineFor(data, nowMs);
    if (deadlineMs === before) return;
    this.arena.pastLimit(() => this.deadlines.set(String(id), { deadlineMs, data }));
  }

  forget(id: bigint): void {
    this.deadlines.delete(String(id));
  }

  closeDue(nowMs: number, most: number): void {
    for (let count: number = 0; count < most; count++) {
      const due: DueEntry | undefined = this.deadlines.takeDue(nowMs);
      if (due === undefined) return;
      this.arena.cursor(BigInt(due.key)).close();
    }
  }
}

/** Rounded up to a quarter second, so that a busy cursor seldom moves its deadline. */
function deadlineFor(idleSeconds: Uint8Array, nowMs: number): number {
  return Math.ceil(nowMs / 250) * 250 + Buffer.from(idleSeconds).readUInt32LE() * 1000;
}
