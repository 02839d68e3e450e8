import type { NamespaceInfo } from '@pinlist/protocol';
import type { Command } from 'commander';
import { jsonFlag } from '../flags';
import { parseSize } from '../parsers';
import type { Cell } from '../terminal';
import { acts, remote } from './remote';

function infoRow({ name, usedBytes, maxMemoryBytes, error }: NamespaceInfo): Cell[] {
  return error === undefined
    ? [name, usedBytes, maxMemoryBytes ?? 'no quota']
    : [name, error.detail];
}

export function addNamespaceCommands(program: Command): void {
  const namespaces: Command = program.command('namespace').description('create, list, delete');
  const verb = (usage: string, description: string, ...examples: string[]): Command =>
    remote(namespaces, usage, description, ...examples).addOption(jsonFlag());

  acts(
    verb(
      'create <name>',
      'make a namespace, or change its quota',
      'staging --max-memory 64MiB',
    ).option('--max-memory <size>', 'its quota', parseSize),
    (session, name: string, { maxMemory }: { maxMemory?: number }) =>
      session.show(
        'createNamespace',
        { name, maxMemoryBytes: maxMemory === undefined ? undefined : BigInt(maxMemory) },
        (info) => [infoRow(info)],
      ),
  );
  acts(verb('list', 'print names, bytes in use and quotas', ''), (session) =>
    session.show('listNamespaces', {}, (answer) => answer.namespaces.map(infoRow)),
  );
  acts(
    verb('delete <name>', 'delete a namespace with all its data', 'staging'),
    (session, name: string) => session.show('deleteNamespace', { name }, () => []),
  );
  acts(
    remote(
      program,
      'cluster',
      'print each node of a cluster, and the namespaces that it owns',
      '',
    ).addOption(jsonFlag()),
    (session) =>
      session.show('getCluster', {}, ({ nodes }) =>
        nodes.length === 0
          ? [['this server is no part of a cluster']]
          : nodes.map(({ address, namespaces }) => [address, namespaces.join(' ')]),
      ),
  );
}
