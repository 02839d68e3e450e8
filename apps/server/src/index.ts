export { digestOf, parseTokenFile, type TokenEntry } from './access/token-file';
export { serve } from './serve';
export type { Settings } from './config/settings';
