import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';

const BUILT = join(__dirname, '../../../../dist/libs/concurrent/src');

/** A function that runs in a worker. It is sent as text, so it can use only its arguments. */
export type Job<Data> = (library: typeof import('..'), data: Data, index: number) => unknown;

/** Makes the built library misbehave, by replacing methods of one of its classes. */
type Sabotage = (patch: (file: string, name: string, methods: object) => void) => unknown;

/** A race needs a thread to stall between two steps, which two cores seldom bring about alone. */
function stallAtRandom() {
  const nap = new Int32Array(new SharedArrayBuffer(4));
  for (const name of ['compareExchange', 'load', 'store', 'add'] as const) {
    const original: any = Atomics[name].bind(Atomics);
    Atomics[name] = (...args: unknown[]) => {
      if (Math.random() < 0.002) Atomics.wait(nap, 0, 0, 0.05);
      return original(...args);
    };
  }
}

export function startThread<Data>(
  job: Job<Data>,
  data: Data,
  index = 0,
  sabotage: Sabotage = () => undefined,
) {
  const script = `
    const { parentPort, workerData } = require('node:worker_threads');
    const load = (file) => require(${JSON.stringify(BUILT)} + '/' + file);
    (${String(stallAtRandom)})();
    (${String(sabotage)})((file, name, methods) => {
      const { prototype = {} } = load(file)[name] ?? {};
      if (!Object.keys(methods).every((method) => method in prototype)) throw new Error('nothing to patch');
      Object.assign(prototype, methods);
    });
    parentPort.postMessage((${String(job)})(load('index'), workerData, ${index}));`;
  return new Worker(script, {
    eval: true,
    workerData: data,
    resourceLimits: { maxOldGenerationSizeMb: 200 },
  });
}

/** The results of four threads. Rejects if one throws, or if a broken list traps one in a loop. */
export async function inThreads<Data>(job: Job<Data>, data: Data): Promise<any[]> {
  const workers = [0, 1, 2, 3].map((index) =>
    startThread(job, data, index).on('error', () => undefined),
  );
  const signal = AbortSignal.timeout(100_000);
  try {
    return await Promise.all(
      workers.map(async (worker) => (await once(worker, 'message', { signal }))[0]),
    );
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
