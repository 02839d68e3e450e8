import { setFlagsFromString } from 'node:v8';
import { serve, type Settings } from '@pinlist/server';

/** An operation is many small methods, and V8's own budget ends before it has inlined them. */
const INLINING_BUDGET: string = '--max-inlined-bytecode-size-cumulative=4000';
/**
 * V8 counts young buffers against the old generation's limit, and frees them only at 32 MB. With
 * its own limit, which is close above our small heap, large answers cause one full collection after another.
 */
const HEAP_GROWTH: string = '--heap-growing-percent=200';

export async function runServer(settings: Settings): Promise<never> {
  setFlagsFromString(INLINING_BUDGET);
  setFlagsFromString(HEAP_GROWTH);
  await serve(settings);
  // Clients that outlasted the drain would keep the process alive.
  process.exit(0);
}
