import { type Script, scriptOf } from './runtime/script.ts';
import { retries } from './scenarios/retries.ts';

const script: Script = scriptOf(retries);

export const options: Script['options'] = script.options;
export const setup: Script['setup'] = script.setup;
export const teardown: Script['teardown'] = script.teardown;
export default script.iterate;
