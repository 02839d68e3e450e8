import { chmodSync, chownSync, cpSync, mkdirSync, statSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { node24 } from '../../support/node24';
import { ROOT, run, scratch } from '../../support/server';
import { readText } from './files';

export const IS_ROOT = process.getuid?.() === 0;

/** A stage of the Dockerfile, in a folder that stands for its `/`. */
export interface Stage {
  root: string;
  cwd: string;
  env: Record<string, string>;
  /** The instructions that only take effect in a container, such as USER and CMD. */
  settings: Record<string, string>;
}

const SETTINGS = ['USER', 'VOLUME', 'EXPOSE', 'HEALTHCHECK', 'ENTRYPOINT', 'CMD'];

const linesOf = (path: string) =>
  readText(path)
    .split('\n')
    .filter((line) => /^[^#]/.test(line));

const IGNORE_RULES = linesOf('.dockerignore').map((line) => {
  const pattern = line
    .replace(/^!/, '')
    .replaceAll('.', '\\.')
    .replace(/\*\*\/|\*/g, (stars) => (stars === '*' ? '[^/]*' : '(.*/)?'));
  return { keeps: line.startsWith('!'), pattern: new RegExp(`^${pattern}(/|$)`) };
});

/** The last rule that matches a path, or a folder above it, decides. */
export const isInContext = (path: string) =>
  IGNORE_RULES.findLast(({ pattern }) => pattern.test(path))?.keeps ?? true;

/** Moves an absolute path into the stage's folder. */
export const rooted = ({ root }: Stage, word: string) =>
  word.startsWith('/') ? join(root, word) : word;

const pathIn = (stage: Stage, path: string) => resolve(stage.cwd, rooted(stage, path));

async function from(image: string): Promise<Stage> {
  if (!/^node:24-\w+-slim$/.test(image)) throw new Error(`no stand-in for ${image}`);
  const root = scratch();
  chmodSync(root, 0o755);
  const bin = join(root, 'usr/local/bin');
  cpSync(await node24(), join(bin, 'node'));
  // An npm script puts the repository's own tools on the path.
  const system = process.env.PATH!.split(':').filter((folder) => !folder.includes('node_modules'));
  return { root, cwd: root, env: { PATH: [bin, ...system].join(':') }, settings: {} };
}

function copy(stage: Stage, words: string[], stages: Map<string, Stage>) {
  const flag = (name: string) => words.find((word) => word.startsWith(`--${name}=`))?.split('=')[1];
  const sources = words.filter((word) => !word.startsWith('--'));
  const target = sources.pop()!;
  const [origin, owner] = [flag('from'), flag('chown')];
  const filter = (path: string) => origin !== undefined || isInContext(relative(ROOT, path));
  for (const name of sources) {
    const source = join(origin === undefined ? ROOT : stages.get(origin)!.root, name);
    if (!filter(source)) throw new Error(`.dockerignore leaves out ${name}`);
    const goesInside = target.endsWith('/') && statSync(source).isFile();
    const destination = join(pathIn(stage, target), goesInside ? basename(name) : '');
    cpSync(source, destination, { recursive: true, verbatimSymlinks: true, filter });
    const [uid, gid] = owner?.split(':').map(Number) ?? [0, 0];
    if (IS_ROOT) chownSync(destination, uid, gid);
  }
}

async function runStep({ cwd, env }: Stage, command: string) {
  if (/(^|[\s=>])\//.test(command)) throw new Error(`would reach outside its folder: ${command}`);
  const { code, stdout, stderr } = await run('sh', ['-c', command], { cwd, env });
  if (code !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`);
}

/** Follows the Dockerfile without Docker, and returns its last stage. */
export async function build() {
  const stages = new Map<string, Stage>();
  let stage!: Stage;
  for (const line of linesOf('Dockerfile')) {
    const [instruction, ...words] = line.split(' ');
    if (instruction === 'FROM') stages.set(words[2], (stage = await from(words[0])));
    else if (instruction === 'COPY') copy(stage, words, stages);
    else if (instruction === 'RUN') await runStep(stage, words.join(' '));
    else if (instruction === 'WORKDIR') {
      mkdirSync((stage.cwd = pathIn(stage, words[0])), { recursive: true });
    } else if (instruction === 'ENV') {
      for (const [name, value] of words.map((word) => word.split('='))) {
        stage.env[name] = rooted(stage, value).replace('$PATH', stage.env.PATH);
      }
    } else if (SETTINGS.includes(instruction)) stage.settings[instruction] = words.join(' ');
    else throw new Error(`cannot follow: ${line}`);
  }
  return stage;
}
