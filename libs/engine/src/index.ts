export { Engine, type Meter } from './engine';
