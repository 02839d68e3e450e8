import { Postgres } from '../support/postgres';
import {
  cutOffWhileReading,
  cutOffWhileWriting,
  drain,
  type Fault,
  kill,
  pause,
  promote,
  promoteUnannounced,
  restartDatabase,
  synchronousStandbyOf,
} from './failover/faults';
import { type Fence, Trio, type TrioOptions } from './failover/trio';
import { Workload } from './failover/workload';

const LIMIT_MS = 240_000;

async function violationsUnder(faults: Fault[], postgres: Postgres, options: TrioOptions = {}) {
  const trio = await Trio.start(postgres, options);
  const load = new Workload(trio);
  try {
    await load.progress();
    for (const fault of faults) {
      await fault(trio, load);
      await load.progress();
    }
    return await load.violations();
  } finally {
    await Promise.all([load.close(), trio.kill()]);
  }
}

test(
  'the history is linearizable through every fault',
  async () => {
    const primary = await Postgres.create();
    const standby = await synchronousStandbyOf(primary);
    const ofNodes = [kill, pause, cutOffWhileWriting, cutOffWhileReading, drain];
    const violations = await violationsUnder(
      [...ofNodes, restartDatabase, promote(standby)],
      primary,
    );
    expect(violations.slice(0, 10)).toEqual([]);
  },
  LIMIT_MS,
);

test(
  'nodes that know both hosts find the promoted standby by themselves, and lose nothing',
  async () => {
    const primary = await Postgres.create();
    const standby = await synchronousStandbyOf(primary);
    const violations = await violationsUnder([promoteUnannounced(standby)], primary, { standby });
    expect(violations.slice(0, 10)).toEqual([]);
  },
  LIMIT_MS,
);

test.each<[Fence, string, Fault]>([
  ['append', 'lost', cutOffWhileWriting],
  ['lease', 'stale', cutOffWhileReading],
])('without the fence of the %s, the same check finds what is %s', async (fence, kind, fault) => {
  const violations = await violationsUnder([fault], await Postgres.create(), { without: fence });
  expect(violations.map((each) => each.kind)).toContain(kind);
});
