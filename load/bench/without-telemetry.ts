import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Meter } from '@pinlist/engine';

/*
 * The server has no switch for its telemetry. Loaded before it with `--require`, this takes out all
 * that runs for a request, an op or a tick.
 */

type Methods = Record<string, unknown>;
type Classes = Record<string, { prototype: Methods }>;

const nothing = (): undefined => undefined;
const METER: Meter = { start: nothing, finish: nothing, finishMany: nothing };

class Unobserved {
  constructor(readonly call: unknown) {}

  enterEngine(): Meter {
    return METER;
  }

  leaveEngine(): undefined {
    return undefined;
  }

  succeed(answer: unknown): unknown {
    return answer;
  }

  fail(thrown: unknown): unknown {
    return thrown;
  }
}

function replace(file: string, className: string, methods: Methods): void {
  const path: string = resolve('dist/apps/server/src', file);
  const classes: Classes = createRequire(path)(path) as Classes;
  for (const [name, method] of Object.entries(methods)) {
    if (!(name in classes[className].prototype)) throw new Error(`${className} has no ${name}`);
    classes[className].prototype[name] = method;
  }
}

replace('telemetry/observer.js', 'Observer', { begin: (call: unknown) => new Unobserved(call) });
replace('namespaces/list-activity.js', 'ListActivity', { note: nothing, tick: nothing });
