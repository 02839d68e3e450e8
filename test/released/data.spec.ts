import { cpSync } from 'node:fs';
import { FORMAT } from '../../libs/journal/src/format/frames';
import { pinlist, scratch } from '../support/server';
import { expectWhole, FORMATS, releasedFile } from './expect-whole';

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
