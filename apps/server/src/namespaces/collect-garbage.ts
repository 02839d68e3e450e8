import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Long enough for the last requests to let go of the arena. */
const DELAY_MS: number = 200;

let timer: NodeJS.Timeout | undefined;

/** An arena's memory goes back to the system only in a collection, which an idle process puts off. */
export function collectGarbageSoon(): void {
  timer ??= setTimeout(() => {
    timer = undefined;
    setFlagsFromString('--expose-gc');
    (runInNewContext('gc') as () => void)();
  }, DELAY_MS).unref();
}
