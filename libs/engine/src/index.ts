export type { Meter } from './batch-runner';
export { Engine } from './engine';
