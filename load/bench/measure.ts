import type { Connection, Request } from './clients/connection';

export const DEPTH: number = 100;
export const CONNECTIONS: number = 8;
export const ROUNDS: number = 5;
export const MILLION: number = 1_000_000;

/** The samples of one quantity, for pinlist and for what it is held against. */
export interface Figure {
  readonly work: string;
  readonly unit: string;
  readonly ours: number[];
  readonly peer?: { readonly name: string; readonly samples: number[] };
}

export type Row = () => Promise<Figure[]>;

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function randomBelow(bound: number): number {
  return Math.floor(Math.random() * bound);
}

/** 16 bytes. */
export function textOf(index: number): string {
  return String(index).padStart(16, '0');
}

export function median(samples: number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

/** Sends each request once, over all the connections. Returns the ops per second. */
export async function rateOf(connections: Connection[], requests: Request[]): Promise<number> {
  let next: number = 0;
  const startedAtMs: number = performance.now();
  await Promise.all(
    connections.map(async (connection) => {
      while (next < requests.length) await connection.send(requests[next++]);
    }),
  );
  const seconds: number = (performance.now() - startedAtMs) / 1000;
  return requests.reduce((sum, { ops }) => sum + ops, 0) / seconds;
}

export async function microsecondsOf(work: () => Promise<unknown>): Promise<number> {
  const startedAtMs: number = performance.now();
  await work();
  return (performance.now() - startedAtMs) * 1000;
}

/** Runs the contestants in turn: one round to warm up, and then the rounds that count. */
export async function alternate(contestants: (() => Promise<number>)[]): Promise<number[][]> {
  const samples: number[][] = contestants.map(() => []);
  for (let round: number = 0; round <= ROUNDS; round++) {
    for (const [index, contestant] of contestants.entries())
      samples[index].push(await contestant());
  }
  return samples.map((all) => all.slice(1));
}

export function versus(
  work: string,
  unit: string,
  name: string,
  [ours, samples]: number[][],
): Figure {
  return { work, unit, ours, peer: { name, samples } };
}
