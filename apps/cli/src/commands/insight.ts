import type { SlowRequest } from '@pinlist/protocol';
import type { Command } from 'commander';
import { type Cell, factRows, note } from '../terminal';
import { acts, type AddVerb, verbsOf } from './remote';

function slowRow({ time, durationMs, request, operation, list, table }: SlowRequest): Cell[] {
  return [time, `${durationMs.toFixed(1)}ms`, request, operation, list ?? table];
}

export function addInsightCommands(program: Command): void {
  const verb: AddVerb = verbsOf(program);

  acts(
    verb('slow', 'print the latest slow requests, and what took longest in each', ''),
    async (session) => {
      const { requests, thresholdMs } = await session.show('listSlowRequests', {}, (answer) =>
        answer.requests.map(slowRow),
      );
      if (requests.length === 0) note(`no request has taken ${thresholdMs}ms or longer`);
    },
  );
  acts(verb('whoami', "print the token's name, role and namespaces", ''), (session) =>
    session.show('getCaller', {}, ({ name, role, namespaces, allNamespaces }) =>
      factRows({ name, role, namespaces: allNamespaces ? '*' : namespaces.join(' ') }),
    ),
  );
}
