import { type Api, overGrpc } from './api';
import type { Server } from './server';

export const MIB = 1024 * 1024;

export const inside = (server: Server, name: string) =>
  overGrpc(server, { 'pinlist-namespace': name });

const isFull = (error: any) => expect(error.reason).toBe('OUT_OF_MEMORY');

/** Inserts values of that size until not one more fits. Returns their handles. */
export async function fill(api: Api, list: string, bytes: number) {
  const handles: string[] = [];
  for (let count = Math.min(10_000, Math.ceil(MIB / bytes)); count > 0;) {
    await api.insert({ list, values: Array(count).fill('x'.repeat(bytes)) }).then(
      (answer) => handles.push(...answer.handles),
      (error) => [isFull(error), (count >>= 2)],
    );
  }
  return handles;
}
