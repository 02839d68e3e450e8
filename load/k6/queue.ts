import { type Script, scriptOf } from './runtime/script.ts';
import { queue } from './scenarios/queue.ts';

const script: Script = scriptOf(queue);

export const options: Script['options'] = script.options;
export const setup: Script['setup'] = script.setup;
export const teardown: Script['teardown'] = script.teardown;
export default script.iterate;
