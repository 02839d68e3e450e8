export { Engine } from './engine';
export type { Meter, Occasion } from './occasion';
export { type Sight, View } from './watch/view';
