import { ArenaError, type List, type Move, Tally, TimerKind } from '@pinlist/arena';
import { PinlistError } from '@pinlist/protocol';
import type { Context } from './context';

/** A step ends for one kind of timer once it has logged this much: under a millisecond of work. */
const STEP_LOG_WORDS: number = 30_000;

/** Does what the timers say, in bounded steps and in the order of their deadlines. */
export class DueWork {
  /** Each handles one timer, and returns whether there was one. */
  private readonly kinds: readonly (() => boolean)[];

  constructor(private readonly context: Context) {
    const { expiries, idleCursors, answers } = context.host;
    this.kinds = [
      () => expiries.deleteFirstDue(),
      () => this.move(TimerKind.Lease),
      () => this.move(TimerKind.Delay),
      () => this.trim(),
      () => idleCursors.closeFirstDue(),
      () => answers.deleteFirstDue(),
    ];
  }

  /** Nothing that falls due is refused for lack of room. */
  step(): void {
    const { arena, host, workBudget } = this.context;
    const movesWereDue: boolean = this.areMovesDue;
    workBudget.startBatch();
    arena.pastLimit(() => {
      for (const handleOne of this.kinds) {
        for (let left: number = STEP_LOG_WORDS; left > 0;) left -= this.costOf(handleOne);
      }
    });
    if (movesWereDue && !this.areMovesDue) host.moves.endSweep();
  }

  /** Handles one timer in a transaction. Returns the words that it logged, or Infinity if none was due. */
  private costOf(handleOne: () => boolean): number {
    const { arena } = this.context;
    const mark: number = arena.transactions.begin();
    try {
      return handleOne() ? arena.writeMark - mark : Infinity;
    } catch (bug: unknown) {
      arena.transactions.undo(mark);
      throw bug;
    } finally {
      arena.transactions.end();
    }
  }

  private get areMovesDue(): boolean {
    const { moves } = this.context.host;
    return (
      moves.firstDue(TimerKind.Lease) !== undefined || moves.firstDue(TimerKind.Delay) !== undefined
    );
  }

  /** An element stays where it is if its next list cannot be made, or is now of another kind. */
  private move(kind: TimerKind.Lease | TimerKind.Delay): boolean {
    const { arena, host, leases, delays } = this.context;
    const move: Move | undefined = host.moves.firstDue(kind);
    if (move === undefined) return false;
    if (move.on === undefined) {
      host.moves.abandon(move);
      return true;
    }
    host.moves.finish(move);
    if (kind === TimerKind.Lease) {
      host.count(Tally.LapsedLeases);
      // A new version refuses the late acknowledgement.
      arena.elements.touch(move.handle);
    }
    const mark: number = arena.writeMark;
    try {
      if (kind === TimerKind.Lease) leases.giveBack(move, move.on);
      else delays.deliver(move, move.on);
    } catch (error: unknown) {
      if (!(error instanceof ArenaError || error instanceof PinlistError)) throw error;
      arena.transactions.undo(mark);
    }
    return true;
  }

  private trim(): boolean {
    const list: List | undefined = this.context.host.rules.firstToTrim();
    if (list !== undefined) this.context.caps.trim(list);
    return list !== undefined;
  }
}
