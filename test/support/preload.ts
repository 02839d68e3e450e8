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

/** For `passSeconds`. The server's interval timers then follow a clock that only the test moves. */
export const STEPPED_TICKS = preloading(`
  const [repeat, clear, running] = [setInterval, clearInterval, new Map()];
  globalThis.setInterval = (tick, ms) => {
    const timer = repeat(() => undefined, 2 ** 30);
    running.set(timer, { tick, ms, passedMs: 0 });
    return timer;
  };
  globalThis.clearInterval = (timer) => (running.delete(timer), clear(timer));
  process.on('SIGUSR2', () => {
    for (const interval of running.values()) {
      if ((interval.passedMs += 1000) < interval.ms) continue;
      interval.passedMs = 0;
      interval.tick();
    }
    console.log(JSON.stringify({ msg: 'a second' }));
  });`);

export async function passSeconds(server: Server, count: number) {
  const passed = () => server.logs.filter(({ msg }) => msg === 'a second').length;
  for (let seconds = passed(), end = seconds + count; seconds < end; seconds++) {
    server.child.kill('SIGUSR2');
    await until(() => passed() > seconds);
  }
}
