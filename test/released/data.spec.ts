import { cpSync } from 'node:fs';
import { FORMAT } from '../../libs/journal/src/format/frames';
import { overHttp, valuesOf } from '../support/api';
import { pinlist, scratch, startServer } from '../support/server';
import { expectWhole, FORMATS, releasedFile } from './expect-whole';
import { clockIn } from './stored-features';

test('the format that this build writes has its sample', () => {
  expect(FORMATS).toContain(`format-${FORMAT}`);
});

test.each(FORMATS)('a data directory of %s opens whole', async (format) => {
  const dataDir = scratch();
  cpSync(releasedFile(format, 'data'), dataDir, { recursive: true });
  await expectWhole(['--data-dir', dataDir], releasedFile(format, 'data.json'));
});

test.each(FORMATS)('a backup of %s restores whole', async (format) => {
  const flags = ['--data-dir', scratch()];
  expect((await pinlist(['restore', releasedFile(format, 'data.backup'), ...flags])).code).toBe(0);
  await expectWhole(flags, releasedFile(format, 'data.json'));
});

test('the timers of format 2 fall due when they should', async () => {
  const dataDir = scratch();
  cpSync(releasedFile('format-2', 'data'), dataDir, { recursive: true });
  for (const [year, values] of [
    [2101, ['claimed', 'brief', 'backed off']],
    [2103, ['one', 'two', 'claimed', 'backed off']],
  ] as const) {
    const server = await startServer(['--data-dir', dataDir], { env: clockIn(year) });
    for (const list of ['timed before', 'timed after']) {
      expect(await valuesOf(overHttp(server), list)).toEqual(values);
      expect(await valuesOf(overHttp(server), `${list} deleted`)).toEqual(['orphan']);
    }
    await server.stop();
  }
});
