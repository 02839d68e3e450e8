import type { Command } from 'commander';
import { acts, verbsOf } from './remote';

export function addBatch(program: Command): void {
  acts(
    verbsOf(program)(
      'batch [file]',
      'run a batch, written as for POST /v1/batch; prints a result on each line',
      'ops.json',
      `<<<'{"atomic": true, "ops": [{"rotate": {"list": "workers"}}]}'`,
    ),
    async (session, file: string | undefined) =>
      (await import('../actions/batch.js')).runBatch(session, file === '-' ? undefined : file),
  );
}
