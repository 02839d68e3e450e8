import { execFileSync } from 'node:child_process';
import { chmodSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../support/server';

/** A wall clock, by libfaketime, for the processes that are given its `env`. Steady clocks stay true. */
export function fakeWallClock() {
  const folder = scratch();
  // The database runs under an account of its own.
  chmodSync(folder, 0o755);
  const file = join(folder, 'offset');
  const setOffset = (seconds: number) => {
    writeFileSync(`${file}.new`, `${seconds < 0 ? '' : '+'}${seconds}\n`);
    renameSync(`${file}.new`, file);
  };
  setOffset(0);
  const library = execFileSync('faketime', ['-m', '-f', '+0', 'printenv', 'LD_PRELOAD']);
  const env = {
    LD_PRELOAD: String(library).trim(),
    FAKETIME_TIMESTAMP_FILE: file,
    FAKETIME_NO_CACHE: '1',
    FAKETIME_DONT_FAKE_MONOTONIC: '1',
  };
  return { env, setOffset };
}
