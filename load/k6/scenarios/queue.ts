import type { Element } from '../protocol/messages.ts';
import { call, type Run, type Scenario, type Steps } from './scenario.ts';

const WAIT_MS: number = 5_000;
const LEASE_MS: number = 30_000;
const ABANDONED_LEASE_MS: number = 20;
const TURNS_PER_ABANDONED_JOB: number = 10;

/** Each user adds a job before it claims one, so no wait should run out. */
function* claim({ prefix, check }: Run, leaseMs: number): Steps<Element | undefined> {
  const { elements } = yield* call('pop', {
    list: `${prefix}ready`,
    into: `${prefix}working`,
    waitMs: WAIT_MS,
    leaseMs,
  });
  check('a worker gets one job', elements.length === 1);
  return elements[0];
}

/** Workers add, claim and acknowledge jobs. Some drop one, and wait for its lease to return it. */
export const queue: Scenario = {
  // Not the Pop, whose time includes its wait.
  timed: ['insert', 'remove'],

  *prepare({ prefix }) {
    yield* call('createList', { list: `${prefix}ready` });
    yield* call('createList', { list: `${prefix}working` });
  },

  *iterate(run, turn) {
    const { prefix, check } = run;
    yield* call('insert', { list: `${prefix}ready`, values: [`job ${turn}`] });
    if (turn % TURNS_PER_ABANDONED_JOB === 0) yield* claim(run, ABANDONED_LEASE_MS);
    const job: Element | undefined = yield* claim(run, LEASE_MS);
    if (job === undefined) return;
    const { elements } = yield* call('remove', {
      list: `${prefix}working`,
      elements: [{ handle: job.handle, ifVersion: job.version }],
    });
    check('a job arrives intact', /^job \d+$/.test(job.value));
    check('the claimed job is the one acknowledged', elements[0].handle === job.handle);
  },

  *verify({ prefix, check }) {
    for (const state of ['ready', 'working']) {
      const { length } = yield* call('getList', { list: prefix + state });
      check(`no job is left ${state}`, length === 0);
    }
  },
};
