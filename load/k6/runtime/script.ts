import { check, fail, sleep } from 'k6';
import execution from 'k6/execution';
import type { Options } from 'k6/options';
import type { Call } from '../protocol/messages.ts';
import { cleanUp, type Run, type Scenario, type Steps } from '../scenarios/scenario.ts';
import { send, target } from './send.ts';

/** k6 has it, but @types/k6 does not declare it. */
declare const console: Record<'log' | 'error', (line: string) => void>;

const LATENCY_THRESHOLD: string = 'p(95)<100';
const PAUSE_AFTER_ERROR_SECONDS: number = 1;

/** What k6 wants a script to export. The setup hands the others the run's prefix. */
export interface Script {
  options: Options;
  setup: () => string;
  iterate: (prefix: string) => void;
  teardown: (prefix: string) => void;
}

function record(claim: string, holds: boolean): boolean {
  return check(holds, { [claim]: (value) => value });
}

function runOf(prefix: string): Run {
  return { prefix, check: record, report: (line) => console.log(line) };
}

/** An error becomes a failed check, as k6 only logs one that ends an iteration. */
function drive(steps: Steps): boolean {
  let isDone: boolean = false;
  try {
    let step: IteratorResult<Call, void> = steps.next();
    while (!step.done) step = steps.next(send(step.value));
    isDone = true;
  } catch (error) {
    console.error(String(error));
  }
  return record('every request succeeds', isDone);
}

function optionsOf({ timed }: Scenario): Options {
  const thresholds: Record<string, string[]> = { checks: ['rate==1'] };
  for (const name of timed) {
    // The scenario tag leaves out the calls of the setup and the teardown.
    const metric: string = `${target.transport}_req_duration{scenario:default,name:${name}}`;
    thresholds[metric] = [LATENCY_THRESHOLD];
  }
  return { vus: 10, duration: '30s', thresholds };
}

export function scriptOf(scenario: Scenario): Script {
  return {
    options: optionsOf(scenario),

    setup() {
      const run: Run = runOf(`k6-${Date.now()}-${Math.random().toString(36).slice(2)}-`);
      if (!drive(scenario.prepare(run))) {
        // k6 skips the teardown when the setup fails.
        drive(cleanUp(run));
        fail('could not prepare the lists');
      }
      return run.prefix;
    },

    iterate(prefix) {
      const steps: Steps = scenario.iterate(runOf(prefix), execution.vu.iterationInScenario);
      // A server that is down would otherwise flood the log.
      if (!drive(steps)) sleep(PAUSE_AFTER_ERROR_SECONDS);
    },

    teardown(prefix) {
      drive(scenario.verify(runOf(prefix)));
      drive(cleanUp(runOf(prefix)));
    },
  };
}
