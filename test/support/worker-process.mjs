import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, codecs } from 'pinlist/client';

/* A worker for interop/worker-faults.spec.ts. Its log is written at once, so that it survives a kill. */

const [address, logPath, leaseMs, maxAttempts] = process.argv.slice(2);
const client = new Client({ address });
const stop = new globalThis.AbortController();
/** All processes of a machine share this clock. */
const now = () => Number(process.hrtime.bigint() / 1000n);

async function handle(job, signal) {
  const { id, kind, steps } = job.value;
  const run = { id, pid: process.pid, from: now() };
  const log = (event, at) => appendFileSync(logPath, `${JSON.stringify({ ...run, event, at })}\n`);
  for (let step = 0; step <= steps; step++) {
    if (step > 0) await sleep(10);
    // The time comes first, so the signal was live then, wherever a pause falls.
    const at = now();
    if (signal.aborted) return log('aborted', at);
    log('live', at);
    if (kind === 'progress') await job.update({ ...job.value, step });
  }
  if (kind === 'poison' || (kind === 'flaky' && job.attempts === 1)) throw new Error(kind);
  if (kind === 'hopeless') return job.fail(kind);
  if (kind === 'later' && !job.value.wasPutOff) {
    await job.update({ ...job.value, wasPutOff: true });
    return job.postpone(20);
  }
  if (kind === 'plain') return log('finished', now());
  await client.atomic((batch) => [job.ack(batch), batch.list('results').insert(`${id}`)]);
}

process.on('SIGTERM', () => stop.abort());
process.stdout.write('ready\n');
await client.list('jobs', codecs.json()).work(handle, {
  concurrency: 4,
  leaseMs: Number(leaseMs),
  maxAttempts: Number(maxAttempts),
  backoff: { firstMs: 5, maxMs: 20 },
  signal: stop.signal,
  onError: () => undefined,
});
await client.close();
