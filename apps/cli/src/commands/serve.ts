import { totalmem } from 'node:os';
import type { Settings } from '@pinlist/server';
import { type Command, InvalidArgumentError, type Option } from 'commander';
import { databaseUrlFlag, dataDirFlag, flag, switchFlag } from '../flags';
import { integerFrom, parseAddress, parseDuration, parseNames, parseSize } from '../parsers';

/** The other half is for Node itself, for requests under way, and for the page cache. */
function halfOfMemory(): number {
  return Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2);
}

function parseMemory(text: string): number {
  if (parseSize(text) >= 1e6) return parseSize(text);
  throw new InvalidArgumentError('Give 1MB or more, such as 512MiB.');
}

function parseLease(text: string): number {
  const ms: number = parseDuration(text);
  if (ms >= 500 && ms <= 600_000) return ms;
  throw new InvalidArgumentError('Give a time from 500ms to 10m.');
}

/** In the form in which a browser sends it: in lower case, and without a default port or a slash. */
function parseOrigin(text: string): string {
  if (text === '*') return text;
  if (!/^[a-z][a-z\d+.-]*:\/\/[^/\\?#@*]+\/?$/i.test(text) || !URL.canParse(text)) {
    throw new InvalidArgumentError('Give origins such as https://app.example.com, with no path.');
  }
  const { protocol, host } = new URL(text);
  return `${protocol}//${host}`;
}

function parseOrigins(text: string, earlier?: string[]): string[] {
  return parseNames(text, earlier).map(parseOrigin);
}

export function addServe(program: Command): void {
  const port: (text: string) => number = integerFrom(0, 65535);
  const flags: Option[] = [
    flag('--host <address>', 'the address to listen on').default('127.0.0.1'),
    flag('--http-port <port>', 'the HTTP port; 0 picks a free one').argParser(port).default(7470),
    flag('--grpc-port <port>', 'the gRPC port; 0 picks a free one').argParser(port).default(7471),
    dataDirFlag(),
    flag('--durability <mode>', 'answer once synced, sync each second, or store nothing')
      .choices(['fsync', 'interval', 'memory'])
      .default('fsync'),
    flag('--snapshot-threshold <size>', 'the least journal that a snapshot is written to save')
      .argParser(parseSize)
      .default(parseSize('32MiB'), '32MiB'),
    flag('--max-memory <size>', 'for all arenas together, such as 512MiB')
      .argParser(parseMemory)
      .default(halfOfMemory(), "half of the machine's or container's"),
    flag('--max-connections <count>', 'on each port')
      .argParser(integerFrom(1, 1_000_000))
      .default(20_000),
    flag('--tokens-file <path>', 'require bearer tokens; see `pinlist token`'),
    flag('--tls-cert <path>', 'serve TLS on both ports, with this PEM certificate chain'),
    flag('--tls-key <path>', 'its PEM key'),
    switchFlag('--insecure', 'allow a --host beyond loopback without tokens'),
    flag(
      '--allowed-hosts <names>',
      'without tokens: the DNS names that HTTP may be reached by',
    ).argParser(parseNames),
    flag(
      '--allowed-origins <origins>',
      'the web pages that may call it, such as https://app.example.com; with tokens also *',
    ).argParser(parseOrigins),
    databaseUrlFlag(),
    flag('--advertise <host:port>', 'in a cluster: how other nodes reach this gRPC port').argParser(
      parseAddress,
    ),
    flag('--node-lease <time>', 'in a cluster: how long a silent node keeps its namespaces')
      .argParser(parseLease)
      .default(3000, '3s'),
    flag(
      '--peer-ca <path>',
      "in a cluster with TLS: the PEM authority of the other nodes' certificates",
    ),
    flag(
      '--slow-request <time>',
      'a request that takes this long is a warning, and in the slow log',
    )
      .argParser(parseDuration)
      .default(250, '250ms'),
    flag('--log-level <level>', 'the least that is logged')
      .choices(['debug', 'info', 'warn', 'error', 'silent'])
      .default('info'),
  ];
  const command: Command = program.command('serve').description('run the server');
  for (const option of flags) command.addOption(option);
  command.action(async (settings: Settings) => {
    // Loaded late, so that the other commands start fast.
    const { runServer } = await import('../actions/run-server.js');
    await runServer(settings);
  });
}
