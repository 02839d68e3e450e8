import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, scratch } from './server';

/** Runs a program that must succeed, and returns its output. */
export async function outputOf(...call: Parameters<typeof run>) {
  const { code, stdout, stderr } = await run(...call);
  if (code !== 0) throw new Error(`${call[0]} ${call[1].join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** A new repository with the checkout's files as they are now, committed or not. */
export async function commitWorkingTree() {
  const cwd = scratch();
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  for (const path of (await outputOf('git', listing, { cwd: ROOT })).split('\0')) {
    if (path !== '' && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(cwd, path));
  }
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  await outputOf('git', ['init'], { cwd });
  await outputOf('git', ['add', '--all'], { cwd });
  await outputOf('git', [...author, 'commit', '--no-gpg-sign', '-m', 'Working tree'], { cwd });
  return cwd;
}
