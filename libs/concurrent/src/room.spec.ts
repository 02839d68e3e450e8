import { once } from 'node:events';
import { codecs, RcuList, SharedArena, StalledError } from '.';
import { startThread } from './testing/threads';

/** A full arena, whose one retired slot another thread can see until `gate` opens. */
async function heldByReader(timeoutMs: number) {
  const list = RcuList.create(
    new SharedArena({ capacity: 2, valueBytes: 8, timeoutMs }),
    codecs.text,
  );
  const first = list.add('a');
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const worker = startThread(
    ({ RcuList }, { shared, gate }) => {
      const read = RcuList.open(shared).elements();
      read.next();
      setImmediate(() => [Atomics.wait(gate, 0, 0), read.return()]);
    },
    { shared: list.shared, gate },
  );
  await once(worker, 'message');
  const open = () => [Atomics.store(gate, 0, 1), Atomics.notify(gate, 0)];
  return { list, handle: list.replace(first, 'b'), worker, open };
}

afterEach(() => jest.restoreAllMocks());

test('a writer waits for the reader that holds the last room', async () => {
  const { list, handle, worker, open } = await heldByReader(100_000);
  // The reader goes on only once the writer is waiting.
  jest.spyOn(Atomics, 'wait').mockImplementationOnce(() => {
    open();
    return 'timed-out';
  });
  try {
    list.replace(handle, 'c');
    expect([...list].map(({ value }) => value)).toEqual(['c']);
  } finally {
    await worker.terminate();
  }
});

test('it names a reader that never ends, and changes nothing', async () => {
  const { list, handle, worker } = await heldByReader(5);
  try {
    expect(() => list.replace(handle, 'c')).toThrow(StalledError);
    expect([...list]).toEqual([{ handle, value: 'b' }]);
  } finally {
    await worker.terminate();
  }
});
