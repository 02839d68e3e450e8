import { type Host, type List, type Move, TimerKind } from '@pinlist/arena';
import type { End } from '@pinlist/protocol';
import type { Caps } from './caps';
import type { Destinations } from './destinations';

/** Keeps elements on `<list>:delayed` until they are due on `<list>`. */
export class Delays {
  constructor(
    private readonly host: Host,
    private readonly destinations: Destinations,
    private readonly caps: Caps,
  ) {}

  delayedListOf(list: List<unknown>): List {
    return this.destinations.companion(`${list.name}:delayed`, list, 'the delayed list');
  }

  /** The element must be on `delayed`. */
  start(
    handle: bigint,
    delayed: List<unknown>,
    to: List<unknown>,
    end: End,
    delayMs: number,
  ): void {
    this.host.moves.set(handle, {
      kind: TimerKind.Delay,
      on: delayed,
      to,
      deadlineMs: this.host.nowMs + delayMs,
      end,
      isCounted: false,
      isBackwards: false,
    });
  }

  /** Ends a delay that is due. It throws if the destination is unusable. */
  deliver({ handle, to, end }: Move, delayed: List): void {
    const list: List = this.destinations.companion(to, delayed, 'the destination');
    const absorb = (): void => this.caps.absorb(list);
    if (end === 'front') return this.host.moves.moveToFrontInTurn(list, handle, absorb);
    list.move(handle);
    absorb();
  }
}
