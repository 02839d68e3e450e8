export { Engine } from './engine';
export type { Meter } from './meter';
export type { RunOptions } from './run-options';
export { type Sight, View } from './watch/view';
