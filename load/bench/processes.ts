import { type ChildProcessByStdio, execFile, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';

type Child = ChildProcessByStdio<null, Readable, null>;

const cleanups: (() => Promise<void> | void)[] = [];

export function onCleanup(cleanup: () => Promise<void> | void): void {
  cleanups.push(cleanup);
}

/** Ends every process and connection that a row has started. */
export async function cleanUp(): Promise<void> {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}

/** Inside the checkout, since the system's temporary folder may be in memory. */
export function scratchFolder(): string {
  const folder: string = mkdtempSync(join(resolve('.bench'), 'data-'));
  onCleanup(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function freePort(): Promise<number> {
  const server: Server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export class Process {
  /** Gets each line of its output. */
  onLine: (line: string) => void = () => undefined;
  private readonly child: Child;

  constructor(
    command: string,
    args: string[],
    options: SpawnOptions = {},
    lastSignal: NodeJS.Signals = 'SIGKILL',
  ) {
    this.child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
    createInterface(this.child.stdout).on('line', (line) => this.onLine(line));
    onCleanup(() => this.stop(lastSignal));
  }

  /** The next line of output that has `text`. */
  lineWith(text: string): Promise<string> {
    return new Promise((found, reject) => {
      const name: string = this.child.spawnfile;
      this.child.on('error', () => reject(new Error(`cannot run ${name}; is it installed?`)));
      this.child.on('close', () => reject(new Error(`${name} ended before it said ${text}`)));
      this.onLine = (line) => line.includes(text) && found(line);
    });
  }

  /** `VmRSS` is the resident memory now, `VmHWM` its peak. */
  memoryBytes(field: 'VmRSS' | 'VmHWM' = 'VmRSS'): number {
    const status: string = readFileSync(`/proc/${this.child.pid ?? 0}/status`, 'utf8');
    return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) * 1024;
  }

  /** Of all its threads, from the scheduler's exact counts. */
  cpuMicroseconds(): number {
    const threads: string = `/proc/${this.child.pid ?? 0}/task`;
    return readdirSync(threads)
      .map((thread) => parseInt(readFileSync(join(threads, thread, 'schedstat'), 'utf8')) / 1000)
      .reduce((sum, each) => sum + each);
  }

  async stop(signal: NodeJS.Signals): Promise<void> {
    if (this.child.kill(signal)) await once(this.child, 'exit');
  }
}

export interface Pinlist {
  readonly process: Process;
  readonly http: string;
  readonly grpc: string;
}

/**
 * In memory, unless its flags name a storage. With `PINLIST_PROFILE` set, the server writes a
 * CPU profile into the current folder.
 */
export async function startPinlist(flags: string[] = []): Promise<Pinlist> {
  const profile: string[] = process.env.PINLIST_PROFILE === undefined ? [] : ['--cpu-prof'];
  const serve: string[] = 'dist/apps/cli/src/main.js serve --http-port 0 --grpc-port 0'.split(' ');
  const storage: string[] = flags.length > 0 ? [] : ['--durability', 'memory'];
  const server: Process = new Process(process.execPath, [
    ...profile,
    ...serve,
    ...storage,
    ...flags,
  ]);
  if (profile.length > 0) onCleanup(() => server.stop('SIGTERM'));
  return whenReady(server);
}

export async function whenReady(server: Process): Promise<Pinlist> {
  const { http, grpc } = JSON.parse(await server.lineWith('"ready"')) as Record<string, string>;
  return { process: server, http, grpc };
}

/** Runs a program to its end. */
export async function outputOf(
  command: string,
  args: string[],
  options: SpawnOptions = {},
): Promise<string> {
  return (await promisify(execFile)(command, args, { ...options, encoding: 'utf8' })).stdout;
}

export interface Redis {
  readonly process: Process;
  readonly port: number;
}

export async function startRedis(flags: string[] = []): Promise<Redis> {
  const port: number = await freePort();
  const base: string[] = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''];
  const server: Process = new Process('valkey-server', [
    ...base,
    '--dir',
    scratchFolder(),
    ...flags,
  ]);
  await server.lineWith('Ready to accept');
  return { process: server, port };
}
