export { serve } from './serve';
export { type Settings, StartupError } from './settings';
