import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brokenLinksIn, examplesIn, pagesIn } from '../support/markdown';
import { node24 } from '../support/node24';
import { ANY_PORTS, launch, ROOT, scratch, type Server, whenReady } from '../support/server';
import { commandsIn, problemsOf } from '../support/shell-session';
import { commitWorkingTree, outputOf } from '../support/working-tree';

// Most steps install and build.
jest.setTimeout(600_000);

const BIN = join(ROOT, 'node_modules/.bin');
const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** `npm run` puts the checkout's tools on the path, where they would hide a missing install. */
const USER_PATH = process.env
  .PATH!.split(delimiter)
  .filter((folder) => !folder.endsWith('node_modules/.bin'))
  .join(delimiter);
const env = {
  PATH: USER_PATH,
  // A dependency of swagger-ui-dist can report installs.
  SCARF_ANALYTICS: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
};
const npm = (cwd: string, ...args: string[]) => outputOf('npm', args, { cwd, env });

const PROGRAM = `
import { Arena, codecs } from 'pinlist/arena';
import { Client, PinlistError } from 'pinlist/client';
export * as concurrent from 'pinlist/concurrent';

async function main(): Promise<void> {
  const local = new Arena().lists.create('local', { codec: codecs.text });
  local.insertAll(['a', 'b']);
  const remote = new Client({ address: process.argv[2] }).list(process.argv[3]);
  // @ts-expect-error Without real types, this would be no error.
  const refusal: unknown = await remote.insert(1).catch((error: unknown) => error);
  await remote.insertAll([...local]);
  for await (const { value } of remote) console.log(value);
  console.log(refusal instanceof PinlistError);
}
void main();
`;

let repository: string;
let tarball: string;

async function clone() {
  const folder = scratch();
  await outputOf('git', ['clone', repository, folder]);
  return folder;
}

async function expectFirstExample(server: Server) {
  const [{ code }] = examplesIn(readFileSync(join(ROOT, 'README.md'), 'utf8'));
  const script = code
    .replaceAll('localhost:7470', new URL(server.http).host)
    .replaceAll('localhost:7471', server.grpc);
  // In the checkout, for the buf that the example uses.
  const options = { cwd: ROOT, env: { npm_config_offline: 'true' } };
  expect(await problemsOf(commandsIn(script), options)).toEqual([]);
}

beforeAll(async () => {
  // Packing builds, so it must not happen in the checkout, whose build other tests are running.
  repository = await commitWorkingTree();
  const folder = await clone();
  tarball = join(folder, (await npm(folder, 'pack')).trim().split('\n').at(-1)!);
});

describe('a fresh clone', () => {
  test('serves with npm start', async () => {
    // The shell that npm runs scripts in passes no signal on, so the server is ended by its own id.
    const child = launch('npm', ['start', '--silent', '--', ...ANY_PORTS], {
      cwd: await clone(),
      env,
    });
    const server = await whenReady(child);
    try {
      await expectFirstExample(server);
    } finally {
      process.kill(server.logs[0].pid);
      await once(child, 'close');
    }
  });

  test('is built by npm install, and npx pinlist runs that build', async () => {
    const cwd = await clone();
    await npm(cwd, 'install');
    const main = join(cwd, 'dist/apps/cli/src/main.js');
    const built = statSync(main);
    expect(built.mode & 0o100).not.toBe(0);
    const options = {
      cwd,
      env: { ...env, npm_config_cache: scratch(), npm_config_offline: 'true' },
    };
    expect(await outputOf('npx', ['pinlist', '--version'], options)).toBe(`${version}\n`);
    expect(statSync(main).mtimeMs).toBe(built.mtimeMs);
  });
});

describe.each([
  ['a tarball', () => tarball],
  ['a git URL', () => `git+${pathToFileURL(repository).href}`],
])('installed from %s', (_, source) => {
  let cwd: string;

  beforeAll(async () => {
    cwd = scratch();
    writeFileSync(join(cwd, 'package.json'), '{}');
    await npm(cwd, 'install', source());
    for (const name of ['program.mts', 'program.cts']) writeFileSync(join(cwd, name), PROGRAM);
    const compilerOptions = {
      strict: true,
      skipLibCheck: false,
      target: 'ES2022',
      lib: ['ES2022'],
      module: 'node16',
      types: ['node'],
      typeRoots: [join(ROOT, 'node_modules/@types')],
    };
    writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    await outputOf(join(BIN, 'tsc'), [], { cwd });
  });

  test('it has the protos, and nothing needless', async () => {
    const home = join(cwd, 'node_modules/pinlist');
    const files = readdirSync(home, { recursive: true, encoding: 'utf8' }).filter(
      (path) => !path.startsWith('node_modules') && statSync(join(home, path)).isFile(),
    );
    const isBuilt = (path: string) =>
      /^dist\/(.*\.js|apps\/console\/main\.css|libs\/(arena|client|concurrent|protocol)\/.*\.d\.ts)$/.test(
        path,
      ) && !/\.spec\.|\/testing\//.test(path);
    const isForReaders = (path: string) =>
      /^(docs\/.*\.(md|png|svg)|examples\/.*|deploy\/.*\.(yml|json)|load\/k6\/.*\.ts)$/.test(path);
    const protos = readdirSync(join(ROOT, 'proto/pinlist/v1')).map(
      (name) => `proto/pinlist/v1/${name}`,
    );
    expect(files.filter((path) => !isBuilt(path) && !isForReaders(path)).sort()).toEqual(
      ['LICENSE', 'README.md', 'package.json', ...protos].sort(),
    );
    const resolving = "require.resolve('pinlist/proto/pinlist/v1/pinlist.proto')";
    expect(existsSync((await outputOf(process.execPath, ['-p', resolving], { cwd })).trim())).toBe(
      true,
    );
  });

  test('it has the docs, and all that they link to', () => {
    const home = join(cwd, 'node_modules/pinlist');
    expect(pagesIn(home)).toEqual(pagesIn(ROOT));
    expect(brokenLinksIn(home)).toEqual([]);
  });

  test.each([
    [`Node ${process.versions.node}`, () => Promise.resolve(process.execPath)],
    ['Node 24', node24],
  ])('on %s it serves, and its exports work from ESM and CommonJS', async (_, find) => {
    const node = await find();
    const options = { cwd, env: { PATH: `${dirname(node)}${delimiter}${USER_PATH}` } };
    const command = join(cwd, 'node_modules/.bin/pinlist');
    const flags = [...ANY_PORTS, '--data-dir', scratch()];
    const server = await whenReady(launch(command, ['serve', ...flags], options));
    await expectFirstExample(server);
    expect((await fetch(`${server.http}/docs/swagger-ui.js`)).status).toBe(200);
    expect(await outputOf(command, ['pop', 'songs', '--address', server.grpc], options)).toBe(
      'intro\n',
    );
    for (const program of ['program.mjs', 'program.cjs']) {
      expect(await outputOf(node, [program, server.grpc, program], options)).toBe('a\nb\ntrue\n');
    }
    expect(await server.stop()).toBe(0);
  });
});
