import type { Element } from '../protocol/messages.ts';
import { batch, call, type Run, type Scenario, type Steps } from './scenario.ts';

const MAX_ATTEMPTS: number = 3;
const WAIT_MS: number = 5_000;
const LEASE_MS: number = 30_000;
const BACKOFF_MS: number = 10;
/** How often the jobs of successive turns fail. The first kind never succeeds. */
const FAILURES: number[] = [MAX_ATTEMPTS, 1, 0, 2, 0, 0, 1, 0];

function errorOf(attempt: number): string {
  return `attempt ${attempt} failed`;
}

function* acknowledge({ prefix, check }: Run, job: Element): Steps {
  yield* call('remove', {
    list: `${prefix}working`,
    elements: [{ handle: job.handle, ifVersion: job.version }],
  });
  check('a job succeeds right after its last failure', job.attempts === Number(job.value) + 1);
}

/** Takes the job off the dead list, so that the list does not grow. */
function* bury({ prefix, check }: Run, { handle }: Element): Steps {
  const [{ getElement }, { remove }] = yield* batch('bury', [
    { getElement: { element: { handle } } },
    { remove: { list: `${prefix}ready:dead`, elements: [{ handle }] } },
  ]);
  check('a dead job is on the dead list', remove !== undefined);
  check('a dead job says why', getElement?.lastError?.includes(errorOf(MAX_ATTEMPTS)) === true);
}

/** Makes one attempt at some job. Returns whether the user's turn is over. */
function* attempt(run: Run): Steps<boolean> {
  const { prefix, check } = run;
  const { elements } = yield* call('pop', {
    list: `${prefix}ready`,
    into: `${prefix}working`,
    waitMs: WAIT_MS,
    leaseMs: LEASE_MS,
  });
  check('a worker gets one job', elements.length === 1);
  if (elements.length === 0) return true;
  const [job] = elements;
  const { handle, version, attempts = 0, lastError } = job;
  const isCounted: boolean = attempts >= 1 && attempts <= MAX_ATTEMPTS;
  check('attempts are counted, up to the limit', isCounted);
  check(
    'a retry has the last error',
    lastError === (attempts > 1 ? errorOf(attempts - 1) : undefined),
  );
  if (!isCounted || attempts > Number(job.value)) {
    yield* acknowledge(run, job);
    return true;
  }
  const { list } = yield* call('requeue', {
    handle,
    ifVersion: version,
    delayMs: BACKOFF_MS,
    error: errorOf(attempts),
  });
  const isLast: boolean = attempts === MAX_ATTEMPTS;
  check(
    'a failed job is delayed, or dead after its last attempt',
    list === `${prefix}ready:${isLast ? 'dead' : 'delayed'}`,
  );
  if (isLast) yield* bury(run, job);
  return isLast;
}

/**
 * A job's value is how often it fails. In each turn a user adds one job, and works until it has
 * finished one, so there is always a job for each user that waits.
 */
export const retries: Scenario = {
  timed: ['insert', 'requeue', 'remove'],

  *prepare({ prefix }) {
    yield* call('updateList', { list: `${prefix}ready`, maxAttempts: MAX_ATTEMPTS });
  },

  *iterate(run, turn) {
    const values: string[] = [String(FAILURES[turn % FAILURES.length])];
    yield* call('insert', { list: `${run.prefix}ready`, values });
    for (let isOver: boolean = false; !isOver;) isOver = yield* attempt(run);
  },

  *verify({ prefix, check }) {
    const { lists } = yield* call('listLists', { prefix });
    check(
      'no job is left on any list',
      lists.length > 0 && lists.every(({ length }) => length === 0),
    );
  },
};
