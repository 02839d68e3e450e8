import type { Connection, Request } from './clients/connection';
import type { Process } from './processes';

export const DEPTH: number = 100;
export const CONNECTIONS: number = 8;
export const ROUNDS: number = 5;
export const MILLION: number = 1_000_000;

/** A server's rate, with the CPU time of all its threads for each op. */
export interface Rate {
  readonly perSecond: number;
  readonly cpuMicroseconds: number;
}

export type Sample = number | Rate;

/** The samples of one quantity, for pinlist and for what it is held against. */
export interface Figure {
  readonly work: string;
  /** More is better only for a rate, whose unit ends in `/s`. */
  readonly unit: string;
  readonly ours: Sample[];
  readonly peer?: { readonly name: string; readonly samples: Sample[] };
}

export type Row = () => Promise<Figure[]>;

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function randomBelow(bound: number): number {
  return Math.floor(Math.random() * bound);
}

/** 16 bytes, which Valkey cannot store as an integer. */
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
  return opsIn(requests) / seconds;
}

/** As `rateOf`, with what the server has spent. */
export async function serverRateOf(
  server: Process,
  connections: Connection[],
  requests: Request[],
): Promise<Rate> {
  const before: number = server.cpuMicroseconds();
  const perSecond: number = await rateOf(connections, requests);
  return { perSecond, cpuMicroseconds: (server.cpuMicroseconds() - before) / opsIn(requests) };
}

function opsIn(requests: Request[]): number {
  return requests.reduce((sum, { ops }) => sum + ops, 0);
}

export async function microsecondsOf(work: () => Promise<unknown>): Promise<number> {
  const startedAtMs: number = performance.now();
  await work();
  return (performance.now() - startedAtMs) * 1000;
}

/** Runs the contestants in turn: one round to warm up, and then the rounds that count. */
export async function alternate<Result extends Sample = number>(
  contestants: (() => Promise<Result> | Result)[],
  rounds: number = ROUNDS,
): Promise<Result[][]> {
  const samples: Result[][] = contestants.map(() => []);
  for (let round: number = 0; round <= rounds; round++) {
    for (const [index, contestant] of contestants.entries()) {
      samples[index].push(await contestant());
    }
  }
  return samples.map((all) => all.slice(1));
}

export function versus(
  work: string,
  unit: string,
  name: string,
  [ours, samples]: Sample[][],
): Figure {
  return { work, unit, ours, peer: { name, samples } };
}

/** The calls per second of `work`, which makes `count` of them. */
export function syncRateOf(count: number, work: () => void): number {
  const startedAtMs: number = performance.now();
  work();
  return (count / (performance.now() - startedAtMs)) * 1000;
}

/** Sends `count` ops that are made as they go, for loads too large to encode ahead. */
export async function feed(
  connection: Connection,
  count: number,
  requestFrom: (first: number) => Request,
): Promise<void> {
  let request: Request = requestFrom(0);
  for (let done: number = 0; done < count;) {
    const answer: Promise<Buffer> = connection.send(request);
    done += request.ops;
    if (done < count) request = requestFrom(done);
    await answer;
  }
}
