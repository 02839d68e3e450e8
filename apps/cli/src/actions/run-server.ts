import { setFlagsFromString } from 'node:v8';
import { serve, type Settings } from '@pinlist/server';

/** An operation is many small methods, and V8's own budget ends before it has inlined them. */
const INLINING_BUDGET: string = '--max-inlined-bytecode-size-cumulative=4000';

export async function runServer(settings: Settings): Promise<never> {
  setFlagsFromString(INLINING_BUDGET);
  await serve(settings);
  // Clients that outlasted the drain would keep the process alive.
  process.exit(0);
}
