export { Engine } from './engine';
export type { Meter, Occasion } from './occasion';
