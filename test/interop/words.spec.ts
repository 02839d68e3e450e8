import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, type Server, startServer } from '../support/server';

const file = readFileSync('/usr/share/dict/american-english');
const words = String(file).trimEnd().split('\n');

let server: Server;
beforeAll(async () => (server = await startServer()));

const clients = {
  curl: {
    command: () => [
      'curl',
      '-sS',
      '--fail-with-body',
      '--data-binary',
      '@-',
      `${server.http}/v1/batch`,
    ],
    encoding: 'utf8',
  },
  'buf curl': {
    command: () => [
      join(ROOT, 'node_modules/.bin/buf'),
      ...'curl --protocol grpc --http2-prior-knowledge -d @-'.split(' '),
      `http://${server.grpc}/pinlist.v1.Pinlist/Batch`,
    ],
    encoding: 'base64',
  },
} as const;

test.each(Object.entries(clients))(
  'the dictionary comes back byte for byte through %s',
  async (name, { command, encoding }) => {
    async function send(ops: object[]) {
      const results = [];
      for (let start = 0; start < ops.length; start += 10_000) {
        const [program, ...args] = command();
        const { stdout, stderr } = await run(program, args, {
          input: JSON.stringify({ ops: ops.slice(start, start + 10_000) }),
        });
        expect(stderr).toBe('');
        results.push(...JSON.parse(stdout).results);
      }
      expect(results.find(({ error }) => error)).toBeUndefined();
      return results.map((result) => Object.values<any>(result)[0]);
    }
    const [table, list, half] = ['index', 'words', 'half'].map((part) => `${name} ${part}`);
    const textOf = ({ value }: any) => Buffer.from(value, encoding).toString();
    expect(words).toHaveLength(104_334);

    // Loaded backwards, put in order by key, and then cut in two and joined again.
    await send(
      words
        .toReversed()
        .map((key) => ({ put: { table, key, value: Buffer.from(key).toString(encoding), list } })),
    );
    await send(words.map((key) => ({ move: { list, element: { table, key } } })));
    const [cut, , { cursor }] = await send([
      { splice: { list: half, from: list, stop: { before: { table, key: words[50_000] } } } },
      { splice: { list, from: half, to: { index: 0 } } },
      { openCursor: { list } },
    ]);
    expect(cut.moved).toBe(50_000);

    const walked = [];
    while (walked.length < words.length) {
      walked.push(
        ...(await send([{ readCursor: { cursor, count: 10_000 } }]))[0].elements.map(textOf),
      );
    }
    expect(Buffer.from(`${walked.join('\n')}\n`).equals(file)).toBe(true);
    const found = await send(words.map((key) => ({ getElement: { element: { table, key } } })));
    expect(found.map(({ element }) => textOf(element))).toEqual(words);
    expect(found.every(({ lists }, index) => (lists[0].index ?? 0) === index)).toBe(true);
  },
);
