import type { List, Rules } from '@pinlist/arena';
import { type Op, PinlistError, refusal, type Result } from '@pinlist/protocol';
import type { Context } from './context';
import { Margin, marginBytes } from './margin';
import { reclaim } from './reclaim';

export type Outcome = Result | PinlistError;

/** How much garbage one batch may free itself when it finds no room. */
const enum Reclaim {
  Tries = 4,
  Steps = 20_000,
  /** More than the elements of any one request take. */
  CreditBytes = 64 * 1024 * 1024,
}

/** What one op may drop under `dropForMemory`. */
const enum Drop {
  Most = 1000,
  /** If this many drops have freed no slot of the right size, the freed slots may serve any size. */
  OfAnySizeFrom = 64,
}

export function isOutOfMemory(outcome: Outcome): outcome is PinlistError {
  return outcome instanceof Error && outcome.reason === 'OUT_OF_MEMORY';
}

/** Makes room for an op that has found none, and runs it again. */
export class Shortage {
  private triesLeft: number = 0;

  constructor(
    private readonly context: Context,
    private readonly run: (op: Op) => Outcome,
  ) {}

  startBatch(): void {
    this.triesLeft = Reclaim.Tries;
  }

  retry(op: Op, failure: PinlistError): Outcome {
    const { arena } = this.context;
    while (arena.hasGarbage && this.triesLeft-- > 0) {
      reclaim(arena, Reclaim.Steps);
      const outcome: Outcome = this.run(op);
      if (!isOutOfMemory(outcome)) return outcome;
    }
    return arena.hasGarbage ? this.runOnCredit(op) : this.runAfterDrops(op, failure);
  }

  /** Lends the op the room that the garbage will give back, as an atomic batch cannot wait for it. */
  private runOnCredit(op: Op): Outcome {
    const { arena } = this.context;
    const creditBytes: number = Math.min(arena.garbageBytes, Reclaim.CreditBytes);
    const outcome: Outcome = arena.pastLimit(
      () => this.run(op),
      marginBytes(arena, Margin.Conveniences) + creditBytes,
    );
    if (!isOutOfMemory(outcome)) return outcome;
    return refusal('OUT_OF_MEMORY', `${outcome.message}; deleted elements are still being freed`);
  }

  /** Fails if the op's list does not drop for memory, or that is not enough. It then drops none. */
  private runAfterDrops(op: Op, failure: PinlistError): Outcome {
    const { arena, host } = this.context;
    const name: string | undefined =
      op.case === 'insert' || op.case === 'put' ? op.value.list : undefined;
    const list: List | undefined = name === undefined ? undefined : arena.lists.find(name);
    if (list === undefined) return failure;
    const rules: Rules = host.rules.of(list);
    if (!rules.dropForMemory || rules.dropEnd === undefined) return failure;
    const mark: number = arena.transactions.begin();
    try {
      let dropped: number = 0;
      while (dropped < Drop.Most && list.length > 0) {
        const count: number = Math.min(Math.max(1, dropped), Drop.Most - dropped);
        dropped +=
          dropped < Drop.OfAnySizeFrom
            ? host.rules.drop(list, rules, count)
            : host.rules.dropForAnySize(list, rules, count);
        const outcome: Outcome = this.run(op);
        if (outcome instanceof PinlistError) continue;
        const answer: { dropped?: number } = outcome.value as { dropped?: number };
        answer.dropped = dropped + (answer.dropped ?? 0);
        return outcome;
      }
      arena.transactions.undo(mark);
      if (dropped < Drop.Most) return failure;
      const limit: string = `dropForMemory drops at most ${Drop.Most} elements for one write`;
      return refusal(
        'OUT_OF_MEMORY',
        `${failure.message}; ${limit}, which was not enough, so none was dropped`,
      );
    } catch (bug: unknown) {
      arena.transactions.undo(mark);
      throw bug;
    } finally {
      arena.transactions.end();
    }
  }
}
