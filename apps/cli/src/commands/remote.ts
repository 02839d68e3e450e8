import type { Command } from 'commander';
import { jsonFlag } from '../flags';
import type { Session, SessionFlags } from '../session';
import { connectionFlags } from './global-flags';

export type AddVerb = (usage: string, description: string, ...examples: string[]) => Command;

/** Adds a command that calls a server. `usage` is its name and arguments; each example follows its name. */
export function remote(
  parent: Command,
  usage: string,
  description: string,
  ...examples: string[]
): Command {
  const command: Command = parent.command(usage).description(description);
  const path: string = [parent.parent?.name(), parent.name(), command.name()]
    .filter(Boolean)
    .join(' ');
  const lines: string[] = examples.map((example) => `  ${path} ${example}`.trimEnd());
  return command.addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
}

/** As `remote`, for the commands below `parent` that can print their answer as JSON. */
export function verbsOf(parent: Command): AddVerb {
  return (usage, description, ...examples) =>
    remote(parent, usage, description, ...examples).addOption(jsonFlag());
}

/** Sets what a `remote` command does. The client loads only now, so that `--help` is quick. */
export function acts(
  command: Command,
  work: (session: Session, ...args: never[]) => Promise<unknown>,
): void {
  for (const option of connectionFlags()) command.addOption(option);
  command.action(async (...args: unknown[]) => {
    const { Session } = await import('../session.js');
    await Session.run(command.opts<SessionFlags>(), async (session) => {
      await work(session, ...(args as never[]));
    });
  });
}
