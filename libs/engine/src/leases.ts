import { type Arena, type Host, type List, type Move, Tally, TimerKind } from '@pinlist/arena';
import { type End, refusal } from '@pinlist/protocol';
import type { Caps } from './caps';
import type { Delays } from './delays';
import type { Destinations } from './destinations';

export interface Claim {
  readonly source: List<unknown>;
  /** The end of `source` that the elements came from. */
  readonly end: End;
  readonly into: List<unknown>;
  readonly leaseMs: number;
  readonly countsAttempts: boolean;
}

/** How a worker gives a job back. */
export interface Requeuing {
  readonly delayMs: number;
  readonly error: string | undefined;
  readonly unstarted: boolean;
  readonly dead: boolean;
}

/** Returns the jobs that were not acknowledged, and sets those aside that have had their attempts. */
export class Leases {
  private readonly host: Host;

  constructor(
    private readonly arena: Arena,
    private readonly destinations: Destinations,
    private readonly delays: Delays,
    private readonly caps: Caps,
  ) {
    this.host = arena.host;
  }

  /** The element must be on `into`. */
  start(handle: bigint, { source, end, into, leaseMs, countsAttempts }: Claim): void {
    const { moves, attempts, nowMs } = this.host;
    moves.set(handle, {
      kind: TimerKind.Lease,
      on: into,
      to: source,
      deadlineMs: nowMs + leaseMs,
      end: 'front',
      isCounted: countsAttempts,
      // So they return in the order that they had.
      isBackwards: end === 'back',
    });
    const link: number = into.linkIndex;
    if (countsAttempts) attempts.set(handle, link, attempts.countOf(handle, link) + 1);
  }

  renew(handle: bigint, leaseMs: number): void {
    const { moves, nowMs } = this.host;
    for (const lease of this.require(handle)) moves.reschedule(lease, nowMs + leaseMs);
  }

  /** Returns the list that the element's first leased link is on afterwards. */
  requeue(handle: bigint, requeuing: Requeuing): string {
    const leases: Move[] = this.require(handle);
    this.arena.elements.touch(handle);
    const lists: List[] = leases.map((lease) => this.requeueLink(lease, requeuing));
    // A drop may delete the element, so it comes after all else.
    for (const [index, list] of lists.entries()) {
      if (list.name !== leases[index].to) this.caps.absorb(list);
    }
    return lists[0].name;
  }

  /** Ends a lease that has run out. It throws if the element's next list is unusable. */
  giveBack(lease: Move, into: List): void {
    const { handle, link, to } = lease;
    if (this.hasUsedUpAttempts(lease)) {
      this.caps.absorb(this.bury(lease, into, this.host.attempts.countOf(handle, link)));
    } else {
      this.host.moves.moveToFrontInTurn(
        this.destinations.companion(to, into, 'the source'),
        handle,
      );
    }
  }

  /** The list that the jobs of `source`, which may not exist, go to after their last attempt. */
  deadListNameOf(source: string): string {
    const list: List | undefined = this.arena.lists.find(source);
    return (list && this.host.rules.deadListOf(list)) ?? `${source}:dead`;
  }

  private require(handle: bigint): Move[] {
    const leases: Move[] = this.host.moves
      .of(handle)
      .filter(({ kind }) => kind === TimerKind.Lease);
    if (leases.length === 0) throw refusal('NOT_LEASED', `element ${handle} has no lease`);
    return leases;
  }

  private requeueLink(lease: Move, { delayMs, error, unstarted, dead }: Requeuing): List {
    const { attempts, moves } = this.host;
    const { handle, link } = lease;
    const into: List = lease.on as List;
    const count: number = attempts.countOf(handle, link) - (unstarted && lease.isCounted ? 1 : 0);
    moves.finish(lease);
    attempts.set(handle, link, count, error);
    if (dead) return this.bury(lease, into, error ?? 'a worker gave it up');
    if (this.hasUsedUpAttempts(lease)) {
      return this.bury(lease, into, error ?? `attempt ${count} failed, and was the last`);
    }
    const source: List = this.destinations.companion(lease.to, into, 'the source');
    const list: List = delayMs === 0 ? source : this.delays.delayedListOf(source);
    list.move(handle, delayMs === 0 ? 'front' : 'back');
    if (delayMs > 0) this.delays.start(handle, list, source, 'back', delayMs);
    return list;
  }

  private hasUsedUpAttempts({ handle, link, to }: Move): boolean {
    const source: List | undefined = this.arena.lists.find(to);
    const most: number = source === undefined ? 0 : this.host.rules.of(source).maxAttempts;
    return most > 0 && this.host.attempts.countOf(handle, link) >= most;
  }

  /** The count starts again, so that a job that is spliced back has all its attempts. */
  private bury({ handle, link, to }: Move, into: List, lastError: string | number): List {
    const dead: List = this.destinations.companion(this.deadListNameOf(to), into, 'the dead list');
    dead.move(handle);
    this.host.attempts.set(handle, link, 0, lastError);
    this.host.count(Tally.Dead);
    return dead;
  }
}

/** A lease that ran out is stored as the number of its attempt, which takes no room. */
export function errorText(lastError: string | number | undefined): string | undefined {
  return typeof lastError === 'number' ? `the lease of attempt ${lastError} ran out` : lastError;
}
