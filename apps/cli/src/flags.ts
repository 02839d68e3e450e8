import { type Command, Option } from 'commander';
import { parseDuration, parseHandle } from './parsers';

/** `--http-port` is also `PINLIST_HTTP_PORT`. */
export function flag(syntax: string, description: string): Option {
  const option: Option = new Option(syntax, description);
  return option.env(`PINLIST_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

/** Commander would take any value of the variable for yes, even `false`. */
export function switchFlag(name: string, description: string): Option {
  const option: Option = flag(name, description);
  const given: string | undefined = process.env[option.envVar ?? ''];
  return given === undefined || /^(true|1|yes)$/i.test(given)
    ? option
    : new Option(name, description);
}

export function dataDirFlag(): Option {
  return flag('--data-dir <path>', 'where the data is kept').default('./pinlist-data');
}

export function databaseUrlFlag(): Option {
  return flag('--database-url <url>', "a cluster's PostgreSQL, in the place of a data directory");
}

/** A database URL outranks the variable `PINLIST_DATA_DIR`, which the image sets, but never the typed flag. */
export function requireOneStorage(command: Command): void {
  const source: string | undefined = command.getOptionValueSource('databaseUrl');
  if (source === undefined || command.getOptionValueSource('dataDir') !== 'cli') return;
  const database: string = source === 'env' ? 'PINLIST_DATABASE_URL' : '--database-url';
  throw new Error(`--data-dir and ${database} name two storages; give one`);
}

export function jsonFlag(): Option {
  return new Option('--json', "print the server's answer as JSON");
}

export function layoutFlag(): Option {
  return new Option('--layout <layout>', 'how new elements are allocated').choices([
    'packed',
    'aligned',
    'split',
  ]);
}

export function ifVersionFlag(): Option {
  return new Option('--if-version <version>', 'refuse unless it has this version').argParser(
    parseHandle,
  );
}

export interface TimeFlags {
  readonly ttl?: number;
  readonly delay?: number;
}

export function withTimes(command: Command): Command {
  return command
    .option('--ttl <time>', 'expire after this long', parseDuration)
    .option('--delay <time>', 'wait on <list>:delayed for this long first', parseDuration);
}

export function timesIn({ ttl, delay }: TimeFlags): { ttlMs?: number; delayMs?: number } {
  return { ttlMs: ttl, delayMs: delay };
}

export function rawFlag(): Option {
  return new Option('--raw', 'print the exact bytes, unescaped and with no newline').conflicts(
    'json',
  );
}
