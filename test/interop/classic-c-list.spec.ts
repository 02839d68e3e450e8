import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CList } from '@pinlist/arena';
import { SEED } from '../../libs/arena/src/testing/fixtures';
import { Random } from '../../libs/arena/src/testing/random';
import { run, scratch } from '../support/server';
import { compileDriver } from './classic/driver';

type Scheduler = Record<string, (...args: number[]) => number> & { memory: WebAssembly.Memory };

let compiled: WebAssembly.Module;

beforeAll(async () => {
  const folder = scratch();
  const output = join(folder, 'scheduler.wasm');
  // Debian keeps liburcu's headers among those of this machine's libc, which wasm32 must not see.
  const { stdout: machine } = await run('gcc', ['-print-multiarch']);
  symlinkSync(`/usr/include/${machine.trim()}/urcu`, join(folder, 'urcu'));
  const flags = ['--target=wasm32', '-O2', '-Wall', '-nostdlib', '-Wl,--no-entry', '-I', folder];
  const source = join(__dirname, 'classic/scheduler.c');
  const { code, stderr } = await run('clang', [...flags, '-o', output, source]);
  if (code !== 0) throw new Error(`clang failed; .ci/run lists the packages needed:\n${stderr}`);
  compiled = new WebAssembly.Module(readFileSync(output));
});

function start() {
  const c = new WebAssembly.Instance(compiled).exports as unknown as Scheduler;
  const read = (view: DataView, address: number) => ({
    address,
    id: view.getInt32(address, true),
    cost: view.getFloat64(address + c.costOffset(), true),
  });
  const { memory } = c;
  const all = new CList({ memory, head: c.allHead(), linkOffset: c.allOffset(), read });
  const ready = new CList({ memory, head: c.readyHead(), linkOffset: c.readyOffset(), read });
  const spawn = (id: number) => ({ address: c.spawn(id, id / 4), id, cost: id / 4 });
  return { c, all, ready, spawn };
}

test('both lists of a struct agree with C and with arrays, while the memory grows', () => {
  const { c, all, ready, spawn } = start();
  const random = new Random(SEED);
  const startBytes = c.memory.buffer.byteLength;
  expect([all.isEmpty, ready.isEmpty]).toEqual([true, true]);
  const tasks = [spawn(0)];
  let awake: typeof tasks = [];
  for (let id = 1; id <= 6000; id++) {
    tasks.push(spawn(id));
    const task = random.pick(tasks);
    const call = random.pick(['wake', 'wake', 'block', 'finish']);
    c[call](task.address);
    awake = awake.filter((other) => other !== task);
    if (call === 'wake') awake.unshift(task);
    if (call === 'finish') tasks.splice(tasks.indexOf(task), 1);
    expect([all.isLinked(task.address), ready.isLinked(task.address), ready.isEmpty]).toEqual([
      call !== 'finish',
      call === 'wake',
      awake.length === 0,
    ]);
    if (id > 20 && id % 1000 !== 0) continue;
    expect([[...all], [...ready]]).toEqual([tasks, awake]);
    expect([...ready.items({ reverse: true })]).toEqual(awake.toReversed());
    const digest = [...ready].reduce((sum, { id }) => (Math.imul(sum, 31) + id) | 0, 0);
    expect(digest).toBe(c.readyDigest());
  }
  expect(c.memory.buffer.byteLength - startBytes).toBeGreaterThanOrEqual(3 * 65536);
});

test("a loop's body may have C delete the current task, but not the next", () => {
  const { c, all, spawn } = start();
  const tasks = [0, 1, 2, 3, 4, 5].map(spawn);
  for (const { id, address } of all) if (id % 2 === 0) c.finish(address);
  expect([...all].map(({ id }) => id)).toEqual([1, 3, 5]);
  const walk = all.items();
  walk.next();
  c.finish(tasks[3].address);
  expect(() => walk.next()).toThrow('is not a ring');
});

test('a node that C added twice makes an error, where C would loop for ever', () => {
  const { c, ready, spawn } = start();
  const tasks = [0, 1, 2].map(spawn);
  for (const { address } of tasks) c.wake(address);
  c.wakeTwice(tasks[1].address);
  for (const reverse of [false, true]) {
    expect(() => [...ready.items({ reverse })]).toThrow('is not a ring');
  }
});

test("a dump of a native program's memory is read by its own addresses", async () => {
  const { stdout } = await run((await compileDriver('scheduler-dump')).program, []);
  const [base, head, linkOffset, pointerBytes, bytes] = stdout.split(' ');
  const list = new CList({
    memory: Buffer.from(bytes, 'hex'),
    base: BigInt(base),
    head: BigInt(head),
    linkOffset: Number(linkOffset),
    pointerBytes: Number(pointerBytes) as 4 | 8,
    read: (view, offset) => view.getInt32(offset, true),
  });
  expect([...list]).toEqual([4, 3, 1, 0]);
});
