import { type Command, Option } from 'commander';
import { flag, jsonFlag, switchFlag } from '../flags';
import { parseDuration } from '../parsers';

/** Those of each command that calls a server. */
export function connectionFlags(): Option[] {
  return [
    flag('--address <host:port>', "the server's gRPC port; several, with commas").default(
      '127.0.0.1:7471',
    ),
    flag('-n, --namespace <name>', 'the namespace'),
    flag('--token <token>', 'a bearer token; the variable keeps it out of process lists'),
    switchFlag('--tls', 'use TLS'),
    flag('--tls-ca <path>', 'use TLS, and trust this PEM certificate'),
    flag('--timeout <time>', 'for each call').argParser(parseDuration).default(10_000, '10s'),
  ].map((option) => option.helpGroup('Connection:'));
}

/** Lets the flags stand before the verbs of `group` too. The defaults and the variables stay with each verb. */
export function takeGlobalFlags(group: Command): Command {
  for (const { flags, description, parseArg } of [...connectionFlags(), jsonFlag()]) {
    const option: Option = new Option(flags, description).helpGroup('Before or after a verb:');
    group.addOption(Object.assign(option, { parseArg }));
  }
  return group.enablePositionalOptions();
}

/** Hands a verb the flags that stood before it. Of two that are the same, the later one counts. */
export function inheritGlobalFlags(verb: Command): void {
  for (let group: Command | null = verb.parent; group !== null; group = group.parent) {
    for (const option of group.options) {
      const name: string = option.attributeName();
      if (group.getOptionValueSource(name) !== 'cli') continue;
      if (!verb.options.some(({ long }) => long === option.long)) {
        throw new Error(`${verb.name()} takes no --${option.name()}`);
      }
      if (verb.getOptionValueSource(name) === 'cli') continue;
      verb.setOptionValueWithSource(name, group.getOptionValue(name), 'cli');
    }
  }
  const { json, raw } = verb.opts<{ json?: boolean; raw?: boolean }>();
  if (json === true && raw === true) throw new Error('--raw cannot be used with --json');
}
