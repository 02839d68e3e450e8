import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@pinlist/client';
import { overHttp, valuesIn } from '../../support/api';
import { until } from '../../support/server';
import { type Caller, libraryCaller, LIST, rawCallers } from './callers';
import { type History, violationsIn } from './history';
import type { Member, Trio } from './trio';

const PAUSE_MS = 80;

interface Worker {
  name: string;
  caller: Caller;
  /** The node that it calls, unless it picks one itself. */
  member?: Member;
  /** When the last of its calls that succeeded had started. */
  wroteMs: number;
  readMs: number;
}

/** Each kind of client writes and reads through each node, and all that they see is recorded. */
export class Workload {
  readonly history: History = { writes: [], reads: [] };
  /** Whether those who call that node write. */
  writesThrough: (member?: Member) => boolean = () => true;
  private client: Client;
  private readonly workers: Worker[];
  private readonly loops: Promise<void>[];
  private isRunning = true;
  private turns = 0;
  private writing = 0;

  constructor(private readonly trio: Trio) {
    this.client = this.connect();
    this.workers = [
      { name: 'library', caller: libraryCaller(this.client) },
      ...trio.members.flatMap((member, index) =>
        Object.entries(rawCallers(member.server)).map(([kind, caller]) => ({
          name: `${kind}${index}`,
          caller,
          member,
        })),
      ),
    ].map((worker) => ({ ...worker, wroteMs: 0, readMs: 0 }));
    this.loops = this.workers.flatMap((worker) => [
      this.repeat(() => this.read(worker)),
      this.repeat(() => this.write(worker)),
    ]);
  }

  /** Waits until every client has a new write and a new read, or those of the nodes but `absent`. */
  async progress(absent?: Member) {
    const sinceMs = performance.now();
    const awaited = this.workers.filter(({ member }) => !absent || (member && member !== absent));
    const behind = () =>
      awaited.filter(({ wroteMs, readMs }) => Math.min(wroteMs, readMs) < sinceMs);
    await until(() => behind().length === 0).catch(() => {
      throw new Error(`no progress for ${String(behind().map(({ name }) => name))}`);
    });
  }

  async holdWrites() {
    this.writesThrough = () => false;
    await until(() => this.writing === 0);
    // An idle client has its spent keys forgotten, which is a write. Closing it gets that done now.
    const { client } = this;
    this.client = this.connect();
    this.workers[0].caller = libraryCaller(this.client);
    await client.close();
  }

  /** Ends the load, and compares its history with what the database alone has kept. */
  async violations() {
    this.isRunning = false;
    await Promise.all(this.loops);
    const owner = await this.trio.owner();
    await owner.server.stop();
    const api = overHttp((await this.trio.owner(owner)).server);
    const final: string[] = [];
    for (let length = 1; final.length < length;) {
      const page = await api.range({ list: LIST, from: { index: final.length }, limit: 10_000 });
      final.push(...valuesIn(page));
      length = page.length;
    }
    return violationsIn(this.history, final);
  }

  async close() {
    this.isRunning = false;
    await this.client.close();
  }

  private connect() {
    return new Client({ address: this.trio.members.map(({ server }) => server.grpc) });
  }

  private async repeat(step: () => Promise<void>) {
    for (; this.isRunning; await sleep(Math.random() * 2 * PAUSE_MS)) await step();
  }

  private async read(worker: Worker) {
    const startMs = performance.now();
    const seen = await worker.caller.read().catch(() => undefined);
    if (seen === undefined) return;
    this.history.reads.push({ client: worker.name, startMs, endMs: performance.now(), ...seen });
    worker.readMs = startMs;
  }

  private async write(worker: Worker) {
    const { name: client, caller, member } = worker;
    if (!this.writesThrough(member)) return;
    const send = async () => {
      const [turn, startMs] = [++this.turns, performance.now()];
      const value = `${client}-${turn}`;
      const result = await caller.write(value);
      const times = { startMs, endMs: performance.now() };
      this.history.writes.push({
        client,
        value,
        turn: caller.pipelined && turn,
        ...times,
        ...result,
      });
      if (result.outcome === 'acknowledged') worker.wroteMs = startMs;
    };
    this.writing++;
    await Promise.all(Array.from({ length: caller.pipelined ?? 1 }, send));
    this.writing--;
  }
}
