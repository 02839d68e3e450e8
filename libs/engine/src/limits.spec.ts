import { Harness } from './testing/harness';

test('a namespace takes 100,000 cursors, and another for each that closes', () => {
  const harness = new Harness();
  for (let number = 0; number < 25; number++) {
    const list = `list-${number}`;
    harness.execute({
      ops: [{ createList: { list } }, ...Array(4000).fill({ openCursor: { list } })],
    });
  }
  expect(harness.run('openCursor', { list: 'list-0' })).toMatchObject({
    reason: 'TOO_MANY',
    detail: expect.stringContaining('100000 open cursors'),
  });
  harness.run('deleteList', { list: 'list-1' });
  expect(harness.run('openCursor', { list: 'list-0' })).toHaveProperty('cursor');
});
