import type { Command, Option } from 'commander';
import { flag, switchFlag } from '../flags';
import { parseDuration } from '../parsers';
import type { Session, SessionFlags } from '../session';

function addConnectionFlags(command: Command): void {
  const connection: Option[] = [
    flag('--address <host:port>', "the server's gRPC port; several, with commas").default(
      '127.0.0.1:7471',
    ),
    flag('-n, --namespace <name>', 'the namespace'),
    flag('--token <token>', 'a bearer token; the variable keeps it out of process lists'),
    switchFlag('--tls', 'use TLS'),
    flag('--tls-ca <path>', 'use TLS, and trust this PEM certificate'),
    flag('--timeout <time>', 'for each call').argParser(parseDuration).default(10_000, '10s'),
  ];
  for (const option of connection) command.addOption(option.helpGroup('Connection:'));
}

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

/** Sets what a `remote` command does. The client loads only now, so that `--help` is quick. */
export function acts(
  command: Command,
  work: (session: Session, ...args: never[]) => Promise<unknown>,
): void {
  addConnectionFlags(command);
  command.action(async (...args: unknown[]) => {
    const { Session } = await import('../session.js');
    await Session.run(command.opts<SessionFlags>(), async (session) => {
      await work(session, ...(args as never[]));
    });
  });
}
