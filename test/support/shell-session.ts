import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, scratch } from './server';

export interface Command {
  source: string;
  /** Texts that its output must contain, where `…` stands for anything. */
  expected: string[];
}

/** Only bash knows where a quote, a loop or a here-document ends. Of the last it merely warns. */
function isComplete(source: string) {
  if (source.endsWith('\\')) return false;
  const { status, stderr } = spawnSync('bash', ['-n'], { input: source });
  return status === 0 && stderr.length === 0;
}

/** A comment right under a command is its expected output. Any other comment is for the reader. */
export function commandsIn(script: string): Command[] {
  const commands: Command[] = [];
  let pending: string[] = [];
  let above: Command | undefined;
  for (const line of script.split('\n')) {
    if (pending.length === 0 && line.trim() === '') above = undefined;
    else if (pending.length === 0 && line.startsWith('#')) {
      above?.expected.push(line.slice(1).trim());
    } else {
      pending.push(line);
      if (!isComplete(pending.join('\n'))) continue;
      above = { source: pending.join('\n'), expected: [] };
      commands.push(above);
      pending = [];
    }
  }
  if (pending.length > 0) throw new Error(`not a whole command:\n${pending.join('\n')}`);
  return commands;
}

function patternOf(text: string) {
  const literals = text.split('…').map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(literals.join('[^]*'));
}

/** Runs the commands in one bash. Describes each that failed or did not print what it should. */
export async function problemsOf(commands: Command[], options: Parameters<typeof run>[2]) {
  const folder = scratch();
  const fileOf = (index: number, kind: string) => join(folder, `${index}.${kind}`);
  const script = [
    'set -euo pipefail',
    // An example's background jobs must not outlive it.
    `trap 'kill $(jobs -p) 2>/dev/null || true' EXIT`,
    // Braces, unlike a subshell, keep the variables.
    ...commands.flatMap(({ source }, index) => [
      `{ ${source}\n} >'${fileOf(index, 'out')}' 2>'${fileOf(index, 'err')}'`,
      `: >'${fileOf(index, 'done')}'`,
    ]),
  ];
  writeFileSync(join(folder, 'script.sh'), script.join('\n'));
  const { code } = await run('bash', [join(folder, 'script.sh')], options);

  const problems: string[] = [];
  for (const [index, { source, expected }] of commands.entries()) {
    const output = ['out', 'err'].map((kind) => readFileSync(fileOf(index, kind), 'utf8')).join('');
    if (!existsSync(fileOf(index, 'done'))) {
      return [...problems, `${source}\nended the shell with status ${code}:\n${output}`];
    }
    for (const text of expected) {
      if (!patternOf(text).test(output)) {
        problems.push(`${source}\ndid not print ${text}\nbut:\n${output}`);
      }
    }
  }
  return problems;
}
