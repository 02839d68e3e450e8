import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, codecs } from '@pinlist/client';
import fc from 'fast-check';
import { startProxy } from '../support/proxy';
import { end, launch, scratch, startServer, until } from '../support/server';

const SEED = Number(process.env.PINLIST_SEED ?? 1);
const ROUNDS = Number(process.env.PINLIST_FUZZ_SCALE ?? 1);
const LEASE_MS = 400;
const MAX_ATTEMPTS = 5;
const FAULTS = ['stop', 'kill', 'pause', 'silence', 'cut'];
const KINDS = ['plain', 'plain', 'batch', 'progress', 'flaky', 'later', 'poison', 'hopeless'];

const someJob = fc.record({
  kind: fc.constantFrom(...KINDS),
  steps: fc.constantFrom(0, 1, 3, 10, 50),
});
/** Each worker gets every fault in a round, in any order. */
const someFaults = fc.shuffledSubarray(FAULTS, { minLength: FAULTS.length });

/** A handler of job `id` that began at `from` saw this at `at`. */
interface Sighting {
  id: number;
  pid: number;
  from: number;
  at: number;
  event: 'live' | 'aborted' | 'finished';
}

/** The pairs in which a signal was live after a later run of the same job had begun with a live one. */
function overlapsIn(sightings: Sighting[]) {
  const runs = new Map<string, Sighting>();
  for (const each of sightings) {
    if (each.event === 'live') runs.set(`${each.id} ${each.pid} ${each.from}`, each);
  }
  const sorted = [...runs.values()].sort((a, b) => a.id - b.id || a.from - b.from);
  return sorted
    .slice(1)
    .map((next, index) => [sorted[index], next])
    .filter(([run, next]) => run.id === next.id && run.at > next.from);
}

// A slow machine makes more leases lapse and more jobs die. All that is checked holds for any timing.
test(
  `workers that are stopped, killed, paused and cut off end each job once (seed ${SEED})`,
  async () => {
    const server = await startServer(['--durability', 'memory']);
    const client = new Client({ address: server.grpc });
    const logPath = join(scratch(), 'log');
    writeFileSync(logPath, '');
    const sightings = (): Sighting[] =>
      readFileSync(logPath, 'utf8')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line));
    const jobs = client.list('jobs', codecs.json());
    const added: { kind: string }[] = [];

    async function addJobs(count: number) {
      const sample = fc.sample(someJob, { seed: SEED + added.length, numRuns: count });
      await jobs.insertAll(sample.map((job) => ({ ...job, id: added.push(job) - 1 })));
    }

    async function startWorker(address: string, leaseMs: number) {
      const script = join(__dirname, '../support/worker-process.mjs');
      const child = launch(process.execPath, [
        script,
        address,
        logPath,
        `${leaseMs}`,
        `${MAX_ATTEMPTS}`,
      ]);
      child.stderr.pipe(process.stderr);
      await once(child.stdout, 'data');
      return child;
    }

    async function torment(faults: string[]) {
      const proxy = await startProxy(server.grpc);
      let child = await startWorker(proxy.address, LEASE_MS);
      for (const fault of faults) {
        await addJobs(12);
        await sleep(LEASE_MS / 2);
        if (fault === 'stop') expect(await end(child, 'SIGTERM')).toBe(0);
        if (fault === 'kill') expect(await end(child, 'SIGKILL')).toBe(null);
        if (fault === 'stop' || fault === 'kill') {
          child = await startWorker(proxy.address, LEASE_MS);
          continue;
        }
        if (fault === 'pause') child.kill('SIGSTOP');
        if (fault === 'silence') proxy.hold();
        if (fault === 'cut') Object.assign(proxy, { isDown: true }).cut();
        await sleep(LEASE_MS * 1.75);
        child.kill('SIGCONT');
        Object.assign(proxy, { isDown: false }).release();
      }
      expect(await end(child, 'SIGTERM')).toBe(0);
    }

    // A run in which no handler lost its job would show little.
    const hasAborts = () => sightings().some(({ event }) => event === 'aborted');
    for (let round = 0; round < ROUNDS || !hasAborts(); round++) {
      await Promise.all(fc.sample(someFaults, { seed: SEED + round, numRuns: 3 }).map(torment));
    }

    const calm = await startWorker(server.grpc, 600_000);
    const open = ['jobs', 'jobs:working', 'jobs:delayed'].map((name) => client.list(name));
    await Promise.all(open.map((list) => list.create()));
    await until(async () => {
      const infos = await client.atomic((batch) => open.map(({ name }) => batch.list(name).info()));
      return infos.every(({ length }) => length === 0);
    });
    expect(await end(calm, 'SIGTERM')).toBe(0);

    const endings = added.map((): string[] => []);
    for await (const { value } of client.list('jobs:dead', codecs.json<{ id: number }>())) {
      endings[value.id].push('dead');
    }
    for await (const { value } of client.list('results')) endings[Number(value)].push('done');
    await client.close();
    // The worker's own acknowledgement leaves no trace, but it needs a handler that finished.
    for (const { id, event } of sightings()) {
      if (event === 'finished' && endings[id].length === 0) endings[id].push('done');
    }
    const isDoomed = (id: number) => ['poison', 'hopeless'].includes(added[id].kind);
    const wrong = endings
      .map((ends, id) => ({ id, ...added[id], ends }))
      .filter(({ id, ends }) => ends.length !== 1 || (isDoomed(id) && ends[0] !== 'dead'));
    expect([wrong, overlapsIn(sightings())]).toEqual([[], []]);
  },
  300_000 * ROUNDS,
);
