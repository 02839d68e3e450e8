import { requireElement } from '../api/checks';
import type { List } from '../api/list';
import type { Lists } from '../api/lists';
import type { End } from '../api/types';
import { type Address, type ElementAddress, NIL } from '../memory/address';
import { ROOT, Root } from '../memory/roots';
import { ExtensionField } from '../store/records';
import type { Store } from '../store/store';
import { isTimedMove, TimedMove, Timer, TimerKind, TimerTag } from '../timer/records';

type MoveKind = TimerKind.Lease | TimerKind.Delay;

/** @internal At its deadline, an element that is still `on` one list goes `to` another. */
export interface MoveTerms {
  readonly kind: MoveKind;
  readonly on: List<unknown>;
  readonly to: List<unknown>;
  readonly deadlineMs: number;
  /** The end of `to`. */
  readonly end: End;
  readonly isCounted: boolean;
  /** Moves that share a deadline happen in the order in which they were set, or else backwards. */
  readonly isBackwards: boolean;
}

/** @internal A move that was set. It is good until the next change to its element. */
export interface Move {
  readonly timer: Address;
  readonly kind: MoveKind;
  readonly handle: bigint;
  readonly link: number;
  /** Undefined if the element has left that list, or has expired. */
  readonly on: List | undefined;
  /** That list may have been deleted since. */
  readonly to: string;
  readonly deadlineMs: number;
  readonly end: End;
  readonly isCounted: boolean;
}

const halves: Int32Array = new Int32Array(2);
const whole: BigUint64Array = new BigUint64Array(halves.buffer);

/** @internal Leases and delays. */
export class TimedMoves {
  constructor(
    private readonly store: Store,
    private readonly lists: Lists,
  ) {}

  /** The new move replaces any that the link has. */
  set(handle: bigint, terms: MoveTerms): void {
    const { memory, timers, extensions } = this.store;
    const { kind, on, to } = terms;
    const element: ElementAddress = requireElement(this.store, handle, 'element');
    const flags: number =
      (terms.end === 'back' ? TimerTag.ToBack : 0) | (terms.isCounted ? TimerTag.Counted : 0);
    timers.onLeave(element, on.linkIndex, NIL);
    const timer: Address = timers.create(element, kind, on.linkIndex, flags);
    memory.set(timer, TimedMove.On, on.access.record);
    memory.set(timer, TimedMove.To, to.access.record);
    extensions.pin(on.access.record);
    extensions.pin(to.access.record);
    memory.add(ROOT, Root.MoveRank, 1);
    memory.set(
      timer,
      TimedMove.Rank,
      memory.get(ROOT, Root.MoveRank) * (terms.isBackwards ? -1 : 1),
    );
    timers.schedule(timer, terms.deadlineMs);
  }

  /** The moves that the element still waits for, in the order of its links. */
  of(handle: bigint): Move[] {
    const { index } = this.store.timers;
    const element: ElementAddress = requireElement(this.store, handle, 'element');
    const moves: Move[] = [];
    for (
      let timer: Address = index.first(element);
      timer !== NIL;
      timer = index.after(timer, element)
    ) {
      if (isTimedMove(this.store.timers.kindOf(timer))) moves.push(this.read(timer));
    }
    return moves.filter(({ on }) => on !== undefined).sort((a, b) => a.link - b.link);
  }

  firstDue(kind: MoveKind): Move | undefined {
    const timer: Address = this.store.timers.firstDue(kind);
    return timer === NIL ? undefined : this.read(timer);
  }

  reschedule({ timer }: Move, deadlineMs: number): void {
    this.store.timers.reschedule(timer, deadlineMs);
  }

  /** For a move that now happens. The link keeps its attempts. */
  finish({ timer }: Move): void {
    this.store.timers.end(timer);
  }

  /** For a move that will not happen. It ends as if a caller had taken the element off its list. */
  abandon({ timer, link }: Move): void {
    this.store.timers.onLeave(this.store.timers.elementOf(timer), link, NIL);
  }

  /** As `abandon`, for any move that the element has for the link of `list`. */
  abandonOn(list: List<unknown>, handle: bigint): void {
    this.store.timers.onLeave(requireElement(this.store, handle, 'element'), list.linkIndex, NIL);
  }

  /**
   * Moves an element to the front of `list`, but behind those that came there in the same sweep.
   * So elements that fall due together keep their order, however many steps the sweep takes.
   * `onArrival` may drop the element, and the next one then takes its turn.
   */
  moveToFrontInTurn(list: List<unknown>, handle: bigint, onArrival?: () => void): void {
    const { memory, extensions } = this.store;
    const extension: Address = extensions.ensure(list.access.record);
    const sweep: number = memory.get(ROOT, Root.Sweep);
    for (const half of [0, 1]) {
      halves[half] = memory.get(extension, ExtensionField.LastArrival + half);
    }
    const last: bigint = whole[0];
    const follows: boolean =
      memory.get(extension, ExtensionField.Sweep) === sweep && list.has(last);
    list.move(handle, follows ? { after: last } : 'front');
    onArrival?.();
    if (onArrival !== undefined && !list.has(handle)) return;
    whole[0] = handle;
    for (const half of [0, 1]) {
      memory.set(extension, ExtensionField.LastArrival + half, halves[half]);
    }
    memory.set(extension, ExtensionField.Sweep, sweep);
  }

  /** Call when no more moves are due. */
  endSweep(): void {
    this.store.memory.add(ROOT, Root.Sweep, 1);
  }

  private read(timer: Address): Move {
    const { memory, timers, handles, main } = this.store;
    const element: ElementAddress = timers.elementOf(timer);
    const handle: bigint = handles.of(element);
    const link: number = timers.linkIndexOf(timer);
    const tag: number = memory.get(timer, Timer.Tag);
    const on: List | undefined = this.lists.find(
      main.lists.nameOf(memory.pointer(timer, TimedMove.On)),
    );
    const isThere: boolean =
      on?.linkIndex === link && on.access.holds(element) && !timers.isExpired(element);
    return {
      timer,
      kind: timers.kindOf(timer) as MoveKind,
      handle,
      link,
      on: isThere ? on : undefined,
      to: main.lists.nameOf(memory.pointer(timer, TimedMove.To)),
      deadlineMs: timers.deadlineOf(timer),
      end: (tag & TimerTag.ToBack) === 0 ? 'front' : 'back',
      isCounted: (tag & TimerTag.Counted) !== 0,
    };
  }
}
