import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { brokenLinksIn, type Example, examplesIn, pagesIn } from '../support/markdown';
import { MAIN, ROOT, run, scratch, type Server, startServer } from '../support/server';
import { commandsIn, problemsOf } from '../support/shell-session';

const read = (path: string) => readFileSync(path, 'utf8');

const pages = pagesIn(ROOT).map((path) => {
  const markdown = read(join(ROOT, path));
  // The server of a page gets the flags that the page tells its reader to start it with.
  const flags = /^npm start -- (.+)$/m.exec(markdown)?.[1].split(' ') ?? [];
  return { path, flags, examples: examplesIn(markdown) };
});

/** A user's project, with pinlist and buf installed. */
function newProject() {
  const folder = scratch();
  const bin = join(folder, 'node_modules/.bin');
  mkdirSync(bin, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }));
  symlinkSync(ROOT, join(folder, 'node_modules/pinlist'));
  symlinkSync(join(ROOT, 'node_modules/.bin/buf'), join(bin, 'buf'));
  symlinkSync(MAIN, join(bin, 'pinlist'));
  return { folder, bin };
}

function withPortsOf(server: Server, code: string) {
  return code.replace(/\b747[01]\b/g, (port) =>
    (port === '7470' ? server.http : server.grpc).replace(/.*:/, ''),
  );
}

/** The name tells where in the docs a compiler error or a stack trace points. */
const moduleOf = (path: string, { line }: Example) => `${basename(path, '.md')}-line-${line}`;

describe('examples', () => {
  let compiled: string;
  let compiler: Awaited<ReturnType<typeof run>>;

  beforeAll(async () => {
    compiled = newProject().folder;
    for (const { path, examples } of pages) {
      for (const example of examples.filter(({ language }) => language === 'ts')) {
        writeFileSync(join(compiled, `${moduleOf(path, example)}.ts`), example.code);
      }
    }
    const compilerOptions = {
      strict: true,
      target: 'ES2023',
      module: 'node16',
      skipLibCheck: true,
      types: ['node'],
      typeRoots: [join(ROOT, 'node_modules/@types')],
    };
    writeFileSync(join(compiled, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    compiler = await run(join(ROOT, 'node_modules/.bin/tsc'), [], { cwd: compiled });
  });

  test('in TypeScript type-check', () => {
    expect(compiler).toMatchObject({ stdout: '', code: 0 });
  });

  test.each(pages.filter(({ examples }) => examples.length > 0))(
    'of $path run',
    async ({ path, flags, examples }) => {
      const server = await startServer(flags);
      const { folder, bin } = newProject();
      const commands = examples.flatMap((example) => {
        if (example.language === 'sh') return commandsIn(withPortsOf(server, example.code));
        const file = `${moduleOf(path, example)}.js`;
        writeFileSync(join(folder, file), withPortsOf(server, read(join(compiled, file))));
        return commandsIn(`'${process.execPath}' '${join(folder, file)}'`);
      });
      const env = {
        PATH: `${bin}${delimiter}${process.env.PATH}`,
        PINLIST_ADDRESS: server.grpc,
        npm_config_offline: 'true',
        npm_config_update_notifier: 'false',
      };
      const problems = await problemsOf(commands, { cwd: folder, env });
      await server.stop();
      expect(problems).toEqual([]);
    },
  );
});

test('every link resolves', () => {
  expect(brokenLinksIn(ROOT)).toEqual([]);
});

test('the README leads to every page', () => {
  const readme = read(join(ROOT, 'README.md'));
  expect(pagesIn(ROOT).filter((path) => !readme.includes(`](${path})`))).toEqual(['README.md']);
});
