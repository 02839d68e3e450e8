import type { Meter } from './meter';

/** What the host gives the engine with each batch. */
export interface RunOptions {
  readonly nowMs: number;
  readonly meter: Meter;
  /** What the host can buffer now. An op whose answer would pass this is refused for the moment. */
  readonly answerRoom: number;
}
