import type { Chains } from '../chain/chains';
import {
  type Address,
  type ChainAddress,
  type ElementAddress,
  type LinkAddress,
  NIL,
  offset,
} from '../memory/address';
import type { Blobs } from '../memory/blobs';
import type { Heap } from '../memory/heap';
import type { Memory } from '../memory/memory';
import { ROOT, Root } from '../memory/roots';
import type { ListExtensions } from '../store/list-extensions';
import {
  AttemptsField,
  isTimedMove,
  linkOfTimer,
  TimedMove,
  Timer,
  TIMER_WORDS,
  TimerKind,
  TimerTag,
} from './records';
import type { TimerIndex } from './timer-index';

const CHAIN_WORDS: number = 8;
const LOW_RANGE: number = 2 ** 32;

export function chainOfKind(kind: TimerKind): ChainAddress {
  return offset(ROOT, Root.TimerChains + kind * CHAIN_WORDS) as ChainAddress;
}

/** The one timer structure, and the rules for when a timer ends. `records.ts` has the picture. */
export class Timers {
  /** The host's time. The library never sets it, and has no deadlines. */
  nowMs: number = 0;
  /** False if no element is past its expiry. Then the use of a handle need not look for a timer. */
  mayHaveExpired: boolean = false;
  /** Counts each deadline that was set, also if that was undone. */
  schedulings: number = 0;

  constructor(
    private readonly memory: Memory,
    private readonly heap: Heap,
    private readonly blobs: Blobs,
    private readonly chains: Chains,
    private readonly extensions: ListExtensions,
    readonly index: TimerIndex,
  ) {}

  setNow(nowMs: number): void {
    this.nowMs = nowMs;
    this.mayHaveExpired = this.earliestMs(TimerKind.Expiry) <= nowMs;
  }

  countOf(kind: TimerKind): number {
    return this.chains.lengthOf(chainOfKind(kind));
  }

  earliestMs(kind: TimerKind): number {
    const place: LinkAddress = this.chains.after(chainOfKind(kind), NIL);
    return place === NIL ? Infinity : this.deadlineOf(offset(place, -Timer.Place));
  }

  /** The earliest timer of that kind, if it is due by `atMs`. Else NIL. */
  firstDue(kind: TimerKind, atMs: number = this.nowMs): Address {
    if (this.earliestMs(kind) > atMs) return NIL;
    return offset(this.chains.after(chainOfKind(kind), NIL), -Timer.Place);
  }

  kindOf(timer: Address): TimerKind {
    return this.memory.get(timer, Timer.Tag) & TimerTag.KindMask;
  }

  linkIndexOf(timer: Address): number {
    return (this.memory.get(timer, Timer.Tag) >> TimerTag.LinkShift) & TimerTag.LinkMask;
  }

  subjectOf(timer: Address): Address {
    return this.memory.pointer(timer, Timer.Subject);
  }

  /** The subject of a timer that is neither a cursor's nor a list's. */
  elementOf(timer: Address): ElementAddress {
    return this.memory.pointer(timer, Timer.Subject) as ElementAddress;
  }

  deadlineOf(timer: Address): number {
    const high: number = this.memory.get(timer, Timer.Tag) >> TimerTag.DeadlineShift;
    return high * LOW_RANGE + (this.memory.get(timer, Timer.DeadlineLow) >>> 0);
  }

  /** NIL if there is none. To look for a lease is also to look for a delay, and the other way round. */
  find(subject: Address, kind: TimerKind, link: number = 0): Address {
    const { index } = this;
    for (
      let timer: Address = index.first(subject);
      timer !== NIL;
      timer = index.after(timer, subject)
    ) {
      const found: TimerKind = this.kindOf(timer);
      const isSameKind: boolean = found === kind || (isTimedMove(found) && isTimedMove(kind));
      if (isSameKind && this.linkIndexOf(timer) === link) return timer;
    }
    return NIL;
  }

  isExpired(element: ElementAddress): boolean {
    if (!this.mayHaveExpired) return false;
    const timer: Address = this.find(element, TimerKind.Expiry);
    return timer !== NIL && this.deadlineOf(timer) <= this.nowMs;
  }

  /** The caller fills in the kind's own fields, and then calls `schedule` if it has a deadline. */
  create(subject: Address, kind: TimerKind, link: number = 0, flags: number = 0): Address {
    const timer: Address = this.heap.allocate(TIMER_WORDS[kind]);
    this.memory.set(timer, Timer.Tag, kind | (link << TimerTag.LinkShift) | flags);
    this.index.add(timer, subject);
    return timer;
  }

  /** `timer` must be on no chain. It comes after the others that have this deadline, or by its rank. */
  schedule(timer: Address, deadlineMs: number): void {
    const { memory, chains } = this;
    const kind: TimerKind = this.kindOf(timer);
    const low: number = memory.get(timer, Timer.Tag) & ((1 << TimerTag.DeadlineShift) - 1);
    memory.set(timer, Timer.Tag, low | ((deadlineMs / LOW_RANGE) << TimerTag.DeadlineShift));
    memory.set(timer, Timer.DeadlineLow, deadlineMs);
    const chain: ChainAddress = chainOfKind(kind);
    let gap: LinkAddress = chains.last(chain);
    if (gap !== NIL && !this.precedes(gap, timer)) {
      gap = chains.search(chain, (place) => this.precedes(place, timer));
    }
    chains.insert(chain, gap, linkOfTimer(timer));
    this.schedulings++;
  }

  reschedule(timer: Address, deadlineMs: number): void {
    if (deadlineMs === this.deadlineOf(timer)) return;
    this.chains.remove(chainOfKind(this.kindOf(timer)), linkOfTimer(timer));
    this.schedule(timer, deadlineMs);
  }

  /** Gives `subject` its one timer of that kind, or moves that timer. Returns it. */
  set(subject: Address, kind: TimerKind, deadlineMs: number): Address {
    const existing: Address = this.find(subject, kind);
    const timer: Address = existing === NIL ? this.create(subject, kind) : existing;
    if (existing === NIL) this.schedule(timer, deadlineMs);
    else this.reschedule(timer, deadlineMs);
    return timer;
  }

  /** Frees `timer` and what it holds. Does nothing for NIL. */
  end(timer: Address): void {
    if (timer === NIL) return;
    const { memory } = this;
    const kind: TimerKind = this.kindOf(timer);
    if (kind < TimerKind.Timed) this.chains.remove(chainOfKind(kind), linkOfTimer(timer));
    if (isTimedMove(kind)) {
      this.extensions.unpin(memory.pointer(timer, TimedMove.On));
      this.extensions.unpin(memory.pointer(timer, TimedMove.To));
    }
    this.blobs.free(this.blobOf(timer));
    this.index.remove(timer);
    this.heap.free(timer);
  }

  /** NIL if it holds none. */
  blobOf(timer: Address): Address {
    const kind: TimerKind = this.kindOf(timer);
    if (kind === TimerKind.Answer) return this.memory.pointer(timer, Timer.Datum);
    if (kind !== TimerKind.Attempts) return NIL;
    return Math.max(NIL, this.memory.get(timer, AttemptsField.LastError)) as Address;
  }

  /** All timers of a slot end when it is freed. */
  onFree(subject: Address): void {
    for (let timer: Address; (timer = this.index.first(subject)) !== NIL;) this.end(timer);
  }

  /**
   * A lease or a delay ends when its link is taken off singly, unless that is to
   * put it on the list where it should wait. The count of attempts ends with the lease.
   */
  onLeave(element: ElementAddress, link: number, destination: Address): void {
    const timer: Address = this.find(element, TimerKind.Lease, link);
    if (timer === NIL || this.memory.get(timer, TimedMove.On) === destination) return;
    const isLease: boolean = this.kindOf(timer) === TimerKind.Lease;
    this.end(timer);
    if (isLease) this.end(this.find(element, TimerKind.Attempts, link));
  }

  /** Whether the timer at `place` of a chain falls due before `timer`, or with it and first. */
  private precedes(place: LinkAddress, timer: Address): boolean {
    const { memory } = this;
    const other: Address = offset(place, -Timer.Place);
    const lead: number = this.deadlineOf(timer) - this.deadlineOf(other);
    if (lead !== 0 || !isTimedMove(this.kindOf(timer))) return lead >= 0;
    // Ranks wrap around.
    return ((memory.get(timer, TimedMove.Rank) - memory.get(other, TimedMove.Rank)) | 0) >= 0;
  }
}
