import { refusalOf, SEED } from '../../arena/src/testing/fixtures';
import { Random } from '../../arena/src/testing/random';
import { codecs, DlockList, Llist, RcuList, SharedArena } from '.';

const arenaOf = (capacity: number, timeoutMs?: number) =>
  new SharedArena({ capacity, valueBytes: 60, timeoutMs });
const valuesOf = (elements: Iterable<{ value: string }>) => [...elements].map(({ value }) => value);

test('an llist is a stack, which can be taken whole in either order', async () => {
  const list = Llist.create(arenaOf(4), codecs.text);
  expect([list.wait(1), await list.waitAsync(1), list.takeFirst(), list.takeAll()]).toEqual([
    false,
    false,
    undefined,
    [],
  ]);
  const woken = list.waitAsync();
  expect([list.add('a'), list.addAll(['', 'c'.repeat(60)]), await woken, list.wait()]).toEqual([
    true,
    false,
    true,
    true,
  ]);
  expect([list.takeFirst(), list.isEmpty, list.takeAll(), list.isEmpty]).toEqual([
    'c'.repeat(60),
    false,
    ['', 'a'],
    true,
  ]);
  list.addAll(['a', 'b', 'c', 'd']);
  expect(list.takeAll({ reverse: true })).toEqual(['a', 'b', 'c', 'd']);
});

test('what does not fit is refused, and takes no room', () => {
  const list = Llist.create(arenaOf(33), codecs.text);
  expect(refusalOf(() => list.addAll(['a', 'x'.repeat(61)]))).toBe('TOO_LARGE');
  expect(refusalOf(() => list.addAll(Array(34).fill('a')))).toBe('OUT_OF_MEMORY');
  list.addAll(Array(33).fill('a'));
  expect(() => list.add('a')).toThrow('all 33 slots of the shared arena are in use');
  expect(refusalOf(() => RcuList.open(list.shared as never))).toBe('INVALID_ARGUMENT');
  expect(refusalOf(() => arenaOf(0.5))).toBe('INVALID_ARGUMENT');
  expect(refusalOf(() => DlockList.create(arenaOf(1), { sublists: 5000 }))).toBe('TOO_MANY');
});

test('a walk of a dlock-list survives the removal of its element, also the last of a sublist', () => {
  const arena = arenaOf(6);
  const first = DlockList.create(arena, { codec: codecs.text, sublists: 3 });
  const views = [first, ...[1, 2].map(() => DlockList.open(first.shared, codecs.text))];
  const handles = [0, 1, 2, 0, 2].map((view, index) => views[view].add(`${index}`));
  expect(DlockList.create(arena).remove(handles[0])).toBe(false);
  const seen = [];
  for (const { handle, value } of first) {
    seen.push(value);
    expect([views[1].remove(handle), first.remove(handle), first.get(handle)]).toEqual([
      true,
      false,
      undefined,
    ]);
    if (value === '2') first.remove(handles[4]);
  }
  expect([seen, first.isEmpty]).toEqual([['0', '3', '1', '2'], true]);
  first.add('in a reused slot');
  expect([...handles, 0n, -1n].map((handle) => first.remove(handle))).not.toContain(true);
});

test('RCU lists agree with arrays', () => {
  const random = new Random(SEED);
  const arena = arenaOf(70);
  const sides = [0, 1].map(() => ({
    list: RcuList.create(arena, codecs.text),
    model: [] as { handle: bigint; value: string }[],
  }));
  for (let step = 0; step < 1500; step++) {
    const [{ list, model }, other] = random.oneIn(2) ? sides : sides.toReversed();
    const [end, index, value] = [
      random.pick(['front', 'back']),
      random.below(model.length),
      `${step}`,
    ];
    const at = end === 'front' ? 0 : model.length;
    const { handle } = model.at(index) ?? { handle: 0n };
    const choice = random.below(10);
    if ((choice < 3 && model.length < 15) || model.length === 0) {
      model.splice(at, 0, ...list.addAll([value, value], end).map((handle) => ({ handle, value })));
    } else if (choice < 8 || model.length > 30) {
      expect([other.list.remove(handle), list.remove(handle), list.remove(handle)]).toEqual([
        false,
        true,
        false,
      ]);
      model.splice(index, 1);
    } else if (choice === 8) {
      model[index] = { handle: list.replace(handle, value), value };
    } else {
      expect([...list.elements({ from: handle })]).toEqual(model.slice(index));
      expect([...list.elements({ after: handle })]).toEqual(model.slice(index + 1));
      expect(list.splice(other.list, end)).toBe(other.model.length);
      model.splice(at, 0, ...other.model.splice(0));
    }
    expect([...list]).toEqual(model);
  }
});

test('what a reader is on is not reused until it has finished', () => {
  const list = RcuList.create(arenaOf(2), codecs.text);
  const [a, b] = list.addAll(['a', 'b']);
  const reader = list.elements();
  reader.next();
  for (const handle of [b, a]) list.remove(handle);
  expect(refusalOf(() => list.add('c'))).toBe('OUT_OF_MEMORY');
  expect(() => list.synchronize()).toThrow('a thread that is reading cannot wait');
  expect(refusalOf(() => [...list.elements({ from: a })])).toBe('NOT_IN_LIST');
  reader.return();
  list.addAll(['c', 'd']);
  expect(valuesOf(list)).toEqual(['c', 'd']);
});

test.each([false, true])('takeAll keeps all if one does not decode (reverse: %s)', (reverse) => {
  const texts = Llist.create(arenaOf(4), codecs.text);
  texts.addAll(['1', 'not JSON', '3']);
  const decode = (bytes: Uint8Array) => {
    if (bytes.length > 1) texts.add('meanwhile');
    return codecs.json().decode(bytes);
  };
  const numbers = Llist.open(texts.shared, { ...codecs.json(), decode });
  expect(() => numbers.takeAll({ reverse })).toThrow('JSON');
  expect(texts.takeAll({ reverse: true })).toEqual(['1', 'not JSON', '3', 'meanwhile']);
  expect(texts.addAll(['a', 'b', 'c', 'd'])).toBe(true);
});

test.each<[string, (arena: SharedArena) => unknown]>([
  ['add', (arena) => Llist.create(arena, codecs.text).add('a')],
  ['addAll', (arena) => Llist.create(arena, codecs.text).addAll(Array(32).fill('a'))],
  ["a dlock-list's add", (arena) => DlockList.create(arena, { codec: codecs.text }).add('a')],
])('%s gets the slots that an RCU list has retired', (_, add) => {
  const arena = arenaOf(32);
  const list = RcuList.create(arena, codecs.text);
  for (let round = 0; round < 32; round++) list.remove(list.add('retired'));
  expect(refusalOf(() => add(arena))).toBeUndefined();
});

test.each([-1, -2, 1.5, undefined])('forgetThread refuses the id %s', (id) => {
  expect(() => arenaOf(1).forgetThread(id!)).toThrow('threadId must');
});
