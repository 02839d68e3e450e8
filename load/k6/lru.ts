import { type Script, scriptOf } from './runtime/script.ts';
import { lru } from './scenarios/lru.ts';

const script: Script = scriptOf(lru);

export const options: Script['options'] = script.options;
export const setup: Script['setup'] = script.setup;
export const teardown: Script['teardown'] = script.teardown;
export default script.iterate;
