import type { NamespaceInfo } from '@pinlist/protocol';
import type { Command } from 'commander';
import { parseSize } from '../parsers';
import type { Cell } from '../terminal';
import { takeGlobalFlags } from './global-flags';
import { acts, type AddVerb, verbsOf } from './remote';

/** For programs. */
function infoRow({ name, usedBytes, maxMemoryBytes, error }: NamespaceInfo): Cell[] {
  return error === undefined
    ? [name, usedBytes, maxMemoryBytes ?? 'no quota']
    : [name, error.detail];
}

/** For people. */
function describedRow({ name, usedBytes, maxMemoryBytes, error }: NamespaceInfo): Cell[] {
  const quota: string =
    maxMemoryBytes === undefined ? 'no quota' : `quota ${sizeText(maxMemoryBytes)}`;
  return error === undefined ? [name, `${sizeText(usedBytes)} used`, quota] : [name, error.detail];
}

function sizeText(bytes: bigint): string {
  const units: string[] = ['bytes', 'KiB', 'MiB', 'GiB'];
  const power: number = Math.max(
    0,
    units.findLastIndex((_, each) => bytes >= 1024 ** each),
  );
  return `${Number((Number(bytes) / 1024 ** power).toFixed(1))} ${units[power]}`;
}

export function addNamespaceCommands(program: Command): void {
  const verb: AddVerb = verbsOf(
    takeGlobalFlags(program.command('namespace')).description('create, get, list, delete'),
  );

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
        (info) => [describedRow(info)],
      ),
  );
  acts(
    verb('get <name>', "print a namespace's use of memory, and its quota", 'staging'),
    (session, name: string) =>
      session.show('getNamespace', { name }, (info) => [describedRow(info)]),
  );
  acts(verb('list', 'print names, bytes in use and quotas', ''), (session) =>
    session.show('listNamespaces', {}, (answer) =>
      answer.namespaces.map(process.stdout.isTTY ? describedRow : infoRow),
    ),
  );
  acts(
    verb('delete <name>', 'delete a namespace with all its data', 'staging'),
    (session, name: string) => session.show('deleteNamespace', { name }, () => []),
  );
  acts(
    verbsOf(program)(
      'cluster',
      'print each node of a cluster, and the namespaces that it owns',
      '',
    ),
    (session) =>
      session.show('getCluster', {}, ({ nodes }) =>
        nodes.length === 0
          ? [['this server is no part of a cluster']]
          : nodes.map(({ address, namespaces }) => [address, namespaces.join(' ')]),
      ),
  );
}
