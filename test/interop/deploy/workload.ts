import { overGrpc, overHttp, refuses } from '../../support/api';
import type { Server } from '../../support/server';

export const LAYOUTS = ['aligned', 'packed', 'split'];

/** The state that the rounds need, and a namespace named `full` that has used up its quota. */
export async function prepare(server: Server) {
  const api = overHttp(server);
  for (const layout of LAYOUTS) await api.createList({ list: layout, layout });
  await api.openCursor({ list: 'packed' });
  await api.createNamespace({ name: 'full', maxMemoryBytes: '2000000' });
  const inside = overHttp(server, { 'pinlist-namespace': 'full' });
  const overfill = async () => {
    for (let round = 0; round < 100; round++) {
      await inside.insert({ list: 'hoard', values: Array(50).fill('x'.repeat(1000)) });
    }
  };
  await refuses(overfill(), 'OUT_OF_MEMORY');
}

/** Returns a function that sends a little of all that the dashboards show, over both transports. */
export function roundsOn(server: Server) {
  const apis = [overHttp(server), overGrpc(server)];
  let keys = 0;
  return async () => {
    for (const api of apis) {
      const values = Array(50).fill('x'.repeat(20));
      await api.batch({ ops: LAYOUTS.map((list) => ({ insert: { list, values } })) });
      // A value that keeps changing makes the journal outgrow the data, which brings on snapshots.
      await api.put({ table: 'index', key: 'large', value: String(keys % 10).repeat(100_000) });
      await api.put({ table: 'index', key: `key-${keys++}`, value: '' });
      await api.pop({ list: 'packed', into: 'working', leaseMs: 1 });
      await api.pop({ list: 'idle', waitMs: 20 });
      await refuses(api.rotate({ list: 'missing' }), 'LIST_NOT_FOUND');
    }
  };
}
