export { serve } from './serve';
export type { Settings } from './settings';
