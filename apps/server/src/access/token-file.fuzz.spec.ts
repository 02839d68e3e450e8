import { ROLES } from '@pinlist/protocol';
import fc from 'fast-check';
import { anyDamage, runs } from '../../../../libs/protocol/src/testing/arbitraries';
import { parseTokenFile } from './token-file';

const ENTRY = { name: 'ci', sha256: 'ab'.repeat(32), role: 'write', namespaces: ['a', '*'] };

const bytesOf = (json: unknown) => Buffer.from(JSON.stringify(json));

const anyFile = fc.oneof(
  anyDamage.map((damage) => damage(bytesOf([ENTRY, { ...ENTRY, sha256: 'cd'.repeat(32) }]))),
  fc.jsonValue().map(bytesOf),
  fc
    .tuple(fc.constantFrom(...Object.keys(ENTRY), '__proto__'), fc.jsonValue())
    .map(([field, value]) => bytesOf([{ ...ENTRY, [field]: value }])),
);

test('any tokens file gives sound entries, or one line that says what is wrong', () => {
  const property = fc.property(anyFile, (bytes) => {
    let entries;
    try {
      entries = parseTokenFile(bytes);
    } catch (error) {
      expect(String(error)).toMatch(/^Error: (it |entry \d+: ).*$/);
      return;
    }
    for (const { sha256, role, namespaces } of entries) {
      expect(Buffer.from(sha256, 'hex')).toHaveLength(32);
      expect(ROLES).toContain(role);
      expect(namespaces.join()).toMatch(/^[a-z0-9*][a-z0-9*,-]*$/);
    }
  });
  fc.assert(property, runs(1000));
});
