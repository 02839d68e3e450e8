import { type Command, InvalidArgumentError } from 'commander';
import { jsonFlag } from '../flags';
import { parseDuration } from '../parsers';
import type { TopFlags } from '../top/run-top';
import { acts, remote } from './remote';

function parseInterval(text: string): number {
  const ms: number = parseDuration(text);
  if (ms >= 100 && ms <= 3_600_000) return ms;
  throw new InvalidArgumentError('Give a time from 100ms to 1h.');
}

export function addTop(program: Command): void {
  acts(
    remote(program, 'top', 'show busy lists, stuck queues and slow requests', '', '-n shop --once')
      .option('--interval <time>', 'between two pictures (default: 1s)', parseInterval)
      .option('--once', 'print one picture, as is done when the output is no terminal')
      .addOption(jsonFlag()),
    async (session, flags: TopFlags) => {
      const { runTop } = await import('../top/run-top.js');
      await runTop(session, flags);
    },
  );
}
