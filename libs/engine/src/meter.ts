import type { Op, PinlistError } from '@pinlist/protocol';

/** Measures each op. It owns the clock that times them; the engine never reads one. */
export interface Meter {
  start(op: Op): void;
  finish(failure: PinlistError | undefined): void;
  /** Ends fused ops, in the place of `finish`. `count` of them have succeeded, which may be none. */
  finishMany(count: number): void;
}
