import fc from 'fast-check';
import type { Field, MessageSchema } from '../schema';

/** Seeded and quick. `PINLIST_FUZZ_SCALE` makes the runs longer, `PINLIST_SEED` different. */
export function runs(count: number) {
  return {
    seed: Number(process.env.PINLIST_SEED ?? 1),
    numRuns: count * Number(process.env.PINLIST_FUZZ_SCALE ?? 1),
  };
}

const SCALARS = {
  bool: fc.boolean(),
  uint32: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
  int32: fc.integer(),
  int64: fc.oneof(fc.nat(), fc.maxSafeInteger()),
  fixed64: fc.bigInt(0n, 2n ** 64n - 1n),
  double: fc.integer().map((value) => value / 8),
  string: fc.oneof(fc.string(), fc.string({ unit: 'binary', maxLength: 60, size: 'max' })),
  bytes: fc.uint8Array({ maxLength: 200, size: 'max' }),
};

function anyItem(field: Field): fc.Arbitrary<unknown> {
  if (field.kind === 'message') return anyMessage(field.type());
  return field.kind === 'enum' ? fc.constantFrom(...field.type().words) : SCALARS[field.kind];
}

export function anyMessage({ fields, isUnion }: MessageSchema): fc.Arbitrary<any> {
  if (isUnion) {
    return fc.oneof(
      ...fields.map((field) => anyItem(field).map((value) => ({ case: field.name, value }))),
    );
  }
  const entries = fields.map((field) => {
    if (field.repeated) return [field.name, fc.array(anyItem(field), { maxLength: 4 })];
    return [
      field.name,
      field.optional ? fc.option(anyItem(field), { nil: undefined }) : anyItem(field),
    ];
  });
  return fc.record(Object.fromEntries(entries), { noNullPrototype: true });
}

/** Overwrites a few bytes, and may cut the end off. */
export const anyDamage = fc
  .tuple(
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
    fc.option(fc.nat(), { freq: 2 }),
  )
  .map(([edits, cut]) => (bytes: Uint8Array) => {
    const copy = Buffer.from(bytes);
    for (const [at, byte] of edits) copy[at % copy.length] = byte;
    return cut === null ? copy : copy.subarray(0, cut % (copy.length + 1));
  });
