import type { Command } from 'commander';
import { ALL_OPERATIONS, REASONS } from '@pinlist/protocol';
import { program } from '../../apps/cli/src/program';
import type { Server } from '../support/server';

/** Each command, under each of its names, with each of its flags and their variables. */
function usesOf(command: Command, parent: string): string[] {
  return [command.name(), ...command.aliases()].flatMap((name) => {
    const path = `${parent} ${name}`;
    return [
      path,
      ...command.options
        .flatMap(({ long, short, envVar }) => [long, short, envVar])
        .filter((option) => option !== undefined)
        .map((option) => `${path} ${option}`),
      ...command.commands.flatMap((below) => usesOf(below, path)),
    ];
  });
}

/** The names that programs depend on, beside the proto and the exported types. */
export async function surfaceOf(clusterNode: Server) {
  const metrics = await (await fetch(`${clusterNode.http}/metrics`)).text();
  return [
    ...ALL_OPERATIONS.flatMap(({ routes }) =>
      routes.map(({ method, path }) => `route ${method} ${path}`),
    ),
    ...Object.entries(REASONS).map(
      ([reason, [code, status]]) => `reason ${reason} ${code} ${status}`,
    ),
    ...[...metrics.matchAll(/^# TYPE (pinlist_.*)/gm)].map(
      ([, nameAndType]) => `metric ${nameAndType}`,
    ),
    ...usesOf(program, 'command'),
  ];
}
