import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { Arena } from '@pinlist/arena';
import fc from 'fast-check';
import { Random } from '../../arena/src/testing/random';
import { anyDamage, runs } from '../../protocol/src/testing/arbitraries';
import { encodeBackup, readBackup } from './backup';
import { StorageError } from './errors';
import { publish } from './files/publish';
import { encodeHead, type Frame, frameAt, Head, Preamble, saltIn } from './format/frames';
import { load } from './load';
import { openJournal, storageOn } from './testing/sessions';
import { SimulatedDisk } from './testing/simulated-disk';
import { change, stateOf } from './testing/workload';

const FILES = ['snapshot', 'journal-0000000000000001', 'floor', 'backup'];

type Edit = (bytes: Buffer) => Buffer;

const sound = new Map<string, Buffer>();
/** What the namespace has been, in order. */
const states: string[] = [];
let disk: SimulatedDisk;

const pathOf = (file: string) => `/namespaces/n/${file}`;

beforeAll(async () => {
  const random = new Random(1);
  disk = new SimulatedDisk(random);
  const { arena, journal } = await openJournal(await storageOn(disk));
  for (let step = 0; step < 12; step++) {
    change(arena, random);
    await journal.settled();
    if (stateOf(arena) !== states.at(-1)) states.push(stateOf(arena));
  }
  await journal.close();
  const source = { name: 'n', image: arena.image, settled: () => undefined };
  sound.set('backup', await buffer(encodeBackup(source)));
  for (const file of FILES.slice(0, -1)) sound.set(file, await disk.read(pathOf(file)));
});

async function loadWith(file: string, bytes: Buffer): Promise<Arena> {
  if (file === 'backup') {
    const backup = readBackup({ name: pathOf(file), chunks: Readable.from([bytes]) });
    const parts = await Readable.from(backup).toArray();
    for (const { damage } of parts) if (damage !== undefined) throw damage;
    return parts[0].arena;
  }
  const storage = await storageOn(disk);
  await publish(disk, pathOf(file), [bytes]);
  try {
    return (await load(storage.open('n'))).arena;
  } finally {
    await publish(disk, pathOf(file), [sound.get(file)!]);
  }
}

/** Undefined if the file is refused as it should be. */
function loadEdited(file: string, edit: Edit) {
  return loadWith(file, edit(sound.get(file)!)).catch((error: unknown) => {
    if (!(error instanceof StorageError)) throw error;
    expect(error.message).toMatch(/^\/namespaces\/n.* is (damaged|a snapshot)/);
    return undefined;
  });
}

/** Changes one frame, and gives it the right checksums again. */
function forge(index: number, edit: (frame: Frame) => Partial<Frame>): Edit {
  return (bytes) => {
    const salt = saltIn('file', bytes);
    const frames: Frame[] = [];
    for (let at: number = Preamble.Bytes; at < bytes.length;) {
      frames.push(frameAt(bytes, at, salt)!);
      at += Head.Bytes + frames.at(-1)!.payload.length;
    }
    const target = frames[index % frames.length];
    const parts = frames
      .map((frame) => (frame === target ? { ...frame, ...edit(frame) } : frame))
      .flatMap((frame) => [encodeHead(frame, salt), frame.payload]);
    return Buffer.concat([bytes.subarray(0, Preamble.Bytes), ...parts]);
  };
}

const anyWord = fc.oneof(fc.integer(), fc.integer({ min: -1, max: 70_000 }));

/** Most of an arena is zero or values. Its pointers and counts are where garbage does harm. */
function overwriteWord(payload: Buffer, target: number, source: number, word: number | null) {
  const words = new Int32Array(new Uint8Array(payload).buffer, 0, payload.length >> 2);
  const places = [...words.keys()].filter((at) => words[at] > 0 && words[at] < 2 ** 22);
  words[places[target % places.length]] = word ?? words[places[source % places.length]];
  return Buffer.from(words.buffer);
}

const anyForgery = fc.oneof(
  fc
    .record(
      { kind: fc.nat(5), sequence: anyWord.map(Math.abs), mark: anyWord.map(Math.abs) },
      { requiredKeys: [] },
    )
    .map((head) => () => head),
  fc.array(anyWord).map((words) => () => ({ payload: Buffer.from(Int32Array.from(words).buffer) })),
  anyDamage.map((damage) => ({ payload }: Frame) => ({ payload: damage(payload) })),
  fc
    .tuple(fc.nat(), fc.nat(), fc.option(anyWord, { freq: 2 }))
    .map((choice) => ({ payload }: Frame) => ({
      payload: overwriteWord(payload, ...choice),
    })),
);

test.each(FILES)('a damaged %s is refused by name, or loses its torn end at most', (file) => {
  const property = fc.asyncProperty(anyDamage, async (damage) => {
    const arena = await loadEdited(file, damage);
    if (arena !== undefined) expect(states.slice(-2)).toContain(stateOf(arena));
  });
  return fc.assert(property, runs(15));
});

test.each(FILES)('garbage under right checksums in a %s is refused, or fails to verify', (file) => {
  const property = fc.asyncProperty(fc.nat(), anyForgery, async (index, forgery) => {
    const arena = await loadEdited(file, forge(index, forgery));
    try {
      arena?.verify();
    } catch {
      return;
    }
    if (arena !== undefined) expect(() => stateOf(arena)).not.toThrow();
  });
  return fc.assert(property, runs(25));
});
