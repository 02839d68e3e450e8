import { type Server, until } from './server';

/** The environment in which a Node process runs that script first. */
export const preloading = (script: string) => ({
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(script)}`,
});

/** A server then gives its work 20 times as long to finish when it stops. */
export const PATIENT_STOP = preloading(`
  import timers from 'node:timers/promises';
  const sleep = timers.setTimeout;
  process.once('SIGTERM', () => (timers.setTimeout = (ms, ...rest) => sleep(ms * 20, ...rest)));`);

/** For `withTicksHeld`. */
export const HOLDABLE_TICKS = preloading(`
  const repeat = setInterval;
  let isHeld = false;
  globalThis.setInterval = (tick, ...rest) => repeat((...args) => isHeld || tick(...args), ...rest);
  process.on('SIGUSR2', () => console.log(JSON.stringify({ msg: 'ticks', isHeld: (isHeld = !isHeld) })));`);

/** No interval timer of the server fires during `work`, however long that takes. */
export async function withTicksHeld(server: Server, work: () => Promise<unknown>) {
  const toggle = async (isHeld: boolean) => {
    server.child.kill('SIGUSR2');
    await until(() => server.logs.findLast(({ msg }) => msg === 'ticks')?.isHeld === isHeld);
  };
  await toggle(true);
  await work().finally(() => toggle(false));
}
