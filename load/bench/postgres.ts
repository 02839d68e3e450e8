import type { SpawnOptions } from 'node:child_process';
import { chownSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, outputOf, Process, scratchFolder } from './processes';

const HOME: string = '/usr/lib/postgresql';

/** Debian's, with its default settings. Returns its URL. */
export async function startPostgres(): Promise<string> {
  const programs: string = join(HOME, `${Math.max(...readdirSync(HOME).map(Number))}`, 'bin');
  const folder: string = scratchFolder();
  const options: SpawnOptions = { cwd: folder };
  // It refuses to run as root.
  if (process.getuid?.() === 0) {
    const [uid, gid] = await Promise.all(
      ['-u', '-g'].map(async (flag) => Number(await outputOf('id', [flag, 'postgres']))),
    );
    Object.assign(options, { uid, gid });
    chownSync(folder, uid, gid);
  }
  await outputOf(join(programs, 'initdb'), ['-D', '.', '-U', 'postgres', '-A', 'trust'], options);
  const port: number = await freePort();
  const command: string[] = [
    join(programs, 'postgres'),
    '-D',
    '.',
    '-p',
    `${port}`,
    '-h',
    '127.0.0.1',
    '-k',
    '',
  ];
  await new Process('sh', ['-c', 'exec "$@" 2>&1', 'sh', ...command], options, 'SIGQUIT').lineWith(
    'ready to accept',
  );
  return `postgres://postgres@127.0.0.1:${port}/postgres`;
}
