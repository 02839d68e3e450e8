import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FORMAT } from '../../libs/journal/src/format/frames';
import { Postgres } from '../support/postgres';
import { pinlist, startServer } from '../support/server';
import { FUTURE_CLOCK, populate, readAll } from './stored-features';
import { surfaceOf } from './surface';

const FLAGS = ['--snapshot-threshold', '64KiB'];

test('records the names of this release, and its data if its format is new', async () => {
  const postgres = await Postgres.create();
  const node = await startServer([...FLAGS, '--database-url', postgres.url()], {
    env: FUTURE_CLOCK,
  });
  writeFileSync(join(__dirname, 'surface.txt'), `${(await surfaceOf(node)).join('\n')}\n`);
  const folder = join(__dirname, `format-${FORMAT}`);
  if (existsSync(folder)) return;

  mkdirSync(folder);
  const single = await startServer([...FLAGS, '--data-dir', join(folder, 'data')], {
    env: FUTURE_CLOCK,
  });
  for (const [name, server] of Object.entries({ data: single, postgres: node })) {
    const cursor = await populate(server);
    writeFileSync(
      join(folder, `${name}.json`),
      JSON.stringify({ cursor, seen: await readAll(server, cursor) }),
    );
  }
  expect(
    (await pinlist(['backup', join(folder, 'data.backup'), '--address', single.grpc])).code,
  ).toBe(0);
  expect([await single.stop(), await node.stop()]).toEqual([0, 0]);
  rmSync(join(folder, 'data/lock'));
  writeFileSync(
    join(folder, 'postgres.sql'),
    postgres.tool('pg_dump', '--no-owner', postgres.url()),
  );
});
