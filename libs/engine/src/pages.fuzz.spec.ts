import fc from 'fast-check';
import { anyDamage, runs } from '../../protocol/src/testing/arbitraries';
import { tokenFor } from './pages';
import { Harness } from './testing/harness';

const NAMES = ['a', 'b c', 'é', '\ufeffx', '😀', 'z'.repeat(255)];

const anyName = fc.oneof(
  fc.constantFrom(...NAMES, '.', '\0', 'x'.repeat(256), 'x'.repeat(1025)),
  fc.string({ unit: 'binary' }),
);
const anyToken = fc.oneof(
  fc.string(),
  anyName.map(tokenFor),
  fc
    .tuple(anyName, anyDamage)
    .map(([name, damage]) => damage(Buffer.from(tokenFor(name))).toString('latin1')),
);

test.each([
  ['listLists', {}, 'lists'],
  ['listTables', {}, 'tables'],
  ['listClasses', {}, 'classes'],
  ['scanTable', { table: 'a' }, 'elements'],
])('any pageToken gives %s the rest of its pages, or is refused by name', (op, request, field) => {
  const harness = new Harness();
  for (const name of NAMES) {
    harness.batch([
      { put: { table: 'a', key: name, value: '', list: name } },
      { createTable: { table: name } },
      { createClass: { class: name, links: ['x'] } },
    ]);
  }
  const all = harness.run(op, request)[field];
  const property = fc.property(anyToken, (pageToken) => {
    let page = harness.run(op, { ...request, pageToken, limit: 2 });
    if (page.reason !== undefined) {
      expect([page.reason, page.detail]).toEqual([
        'INVALID_ARGUMENT',
        expect.stringContaining('pageToken'),
      ]);
      return;
    }
    const rest = page[field];
    while (page.nextPageToken !== '' && rest.length <= all.length) {
      page = harness.run(op, { ...request, pageToken: page.nextPageToken, limit: 2 });
      rest.push(...page[field]);
    }
    expect(rest).toEqual(all.slice(all.length - rest.length));
  });
  fc.assert(property, runs(200));
});
