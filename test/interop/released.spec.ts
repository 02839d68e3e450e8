import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectWhole, FORMATS, releasedFile } from '../released/expect-whole';
import { surfaceOf } from '../released/surface';
import { Postgres } from '../support/postgres';
import { ROOT, startServer } from '../support/server';

let postgres: Postgres;
beforeAll(async () => (postgres = await Postgres.create()));

test.each(FORMATS)('a PostgreSQL dump of %s opens whole', async (format) => {
  const url = postgres.url(await postgres.newDatabase());
  // The database's account may have no way into the checkout.
  const dump = join(postgres.folder, `${format}.sql`);
  copyFileSync(releasedFile(format, 'postgres.sql'), dump);
  postgres.tool('psql', '--set', 'ON_ERROR_STOP=1', '--file', dump, url);
  await expectWhole(['--database-url', url], releasedFile(format, 'postgres.json'));
});

test('every released route, reason, metric and flag is still there', async () => {
  const now = await surfaceOf(await startServer(['--database-url', postgres.url()]));
  const released = readFileSync(join(ROOT, 'test/released/surface.txt'), 'utf8')
    .trimEnd()
    .split('\n');
  expect(released.filter((name) => !now.includes(name))).toEqual([]);
});
