import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, scratch } from '../../support/server';

/** One `ON` line of a driver's source. */
export interface Case {
  line: number;
  operation: string;
  source: string;
}

// The queue macros read a head through a pointer to another type.
const FLAGS = ['-std=gnu11', '-O1', '-fno-strict-aliasing', '-Wall'];

export async function compileDriver(name: string) {
  const file = join(__dirname, `${name}.c`);
  const program = join(scratch(), name);
  const { code, stderr } = await run('gcc', [...FLAGS, '-o', program, file]);
  if (code !== 0) throw new Error(`gcc failed; .ci/run lists the packages needed:\n${stderr}`);
  const cases = readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((source, index): Case[] => {
      const match = /^\s*ON\((\w+),/.exec(source);
      return match ? [{ line: index + 1, operation: match[1], source: source.trim() }] : [];
    });
  return { program, cases };
}
