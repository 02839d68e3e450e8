import type { ClassInfo, Linkage } from '@pinlist/protocol';
import { type Command, Option } from 'commander';
import type { Cell } from '../terminal';
import { takeGlobalFlags } from './global-flags';
import { acts, type AddVerb, verbsOf } from './remote';

function infoRows({ name, linkage, links }: ClassInfo): Cell[][] {
  return [[name, linkage, ...links]];
}

export function addClassCommands(program: Command): void {
  const verb: AddVerb = verbsOf(
    takeGlobalFlags(program.command('class')).description('create, get, list'),
  );

  acts(
    verb(
      'create <name> <links...>',
      'make a class, whose elements can be on one list for each link',
      'job state owner',
    ).addOption(
      new Option('--linkage <linkage>', 'how many pointers a link stores').choices([
        'doubly',
        'singly',
      ]),
    ),
    (session, name: string, links: string[], { linkage }: { linkage?: Linkage }) =>
      session.show('createClass', { class: name, links, linkage }, infoRows),
  );
  acts(verb('get <name>', "print a class's linkage and links", 'job'), (session, name: string) =>
    session.show('getClass', { class: name }, infoRows),
  );
  acts(verb('list [prefix]', 'print names, linkages and links', ''), (session, prefix?: string) =>
    session.showPages('listClasses', { prefix }, 'classes', infoRows),
  );
}
