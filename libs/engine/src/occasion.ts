import type { Op, PinlistError } from '@pinlist/protocol';

/** Is told of each op. It owns the clock that times them; the engine never reads one. */
export interface Meter {
  start(op: Op): void;
  finish(failure: PinlistError | undefined): void;
  /** In the place of `finish`: so many ops like the one that started have succeeded. It may be none. */
  finishMany(count: number): void;
}

/** What comes with a batch from outside. */
export interface Occasion {
  readonly nowMs: number;
  readonly meter: Meter;
  /** What the host can buffer now. An op whose answer would pass this is refused for the moment. */
  readonly answerRoom: number;
}
