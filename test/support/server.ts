import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = join(__dirname, '../..');
export const MAIN = join(ROOT, 'dist/apps/cli/src/main.js');

const children = new Map<ChildProcess, NodeJS.Signals>();
const folders: string[] = [];

afterAll(async () => {
  await Promise.all([...children].map(([child, signal]) => end(child, signal)));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A folder that is removed after the test file. */
export function scratch() {
  folders.push(mkdtempSync(join(tmpdir(), 'pinlist-test-')));
  return folders[folders.length - 1];
}

interface Launch {
  env?: Record<string, string>;
  cwd?: string;
}

/** Has a process ended after the test file, if it still runs. */
export function adopt<Child extends ChildProcess>(
  child: Child,
  signal: NodeJS.Signals = 'SIGKILL',
) {
  children.set(child, signal);
  child.on('exit', () => children.delete(child)).on('error', () => children.delete(child));
  return child;
}

export function launch(command: string, args: string[], { env, cwd }: Launch = {}) {
  return adopt(spawn(command, args, { env: { ...process.env, ...env }, cwd: cwd ?? scratch() }));
}

export async function end(child: ChildProcess, signal: NodeJS.Signals) {
  if (child.exitCode === null && child.signalCode === null) {
    child.kill(signal);
    await once(child, 'exit');
  }
  return child.exitCode;
}

/** Runs a program to its end. */
export async function run(
  command: string,
  args: string[],
  options: Launch & { input?: Buffer | string } = {},
) {
  const child = launch(command, args, options);
  const [output, errors]: Buffer[][] = [[], []];
  child.stdout.on('data', (chunk) => output.push(chunk));
  child.stderr.on('data', (chunk) => errors.push(chunk));
  child.stdin.on('error', () => undefined).end(options.input);
  const [code] = await once(child, 'close');
  const bytes = Buffer.concat(output);
  return {
    code: code as number,
    bytes,
    stdout: String(bytes),
    stderr: String(Buffer.concat(errors)),
  };
}

export function pinlist(args: string[], options?: Parameters<typeof run>[2]) {
  return run(process.execPath, [MAIN, ...args], options);
}

export const ANY_PORTS = ['--http-port', '0', '--grpc-port', '0'];

export interface Server {
  child: ChildProcess;
  http: string;
  grpc: string;
  logs: any[];
  stop: (signal?: NodeJS.Signals) => Promise<number | null>;
}

/** A real `pinlist serve`, on free ports. */
export function startServer(flags: string[] = [], options?: Launch) {
  return whenReady(launch(process.execPath, [MAIN, 'serve', ...ANY_PORTS, ...flags], options));
}

/** The server's log, once it has that message. It goes on growing. */
export function whenLogged(child: ReturnType<typeof launch>, message: string) {
  const logs: any[] = [];
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += String(chunk)));
  return new Promise<any[]>((resolve, reject) => {
    child.on('close', () => reject(new Error(`the server ended: ${errors}`)));
    createInterface(child.stdout).on('line', (line) => {
      logs.push(JSON.parse(line));
      if (logs.at(-1).msg === message) resolve(logs);
    });
  });
}

export async function whenReady(child: ReturnType<typeof launch>): Promise<Server> {
  const logs = await whenLogged(child, 'ready');
  const { http, grpc } = logs.find(({ msg }) => msg === 'ready');
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => end(child, signal);
  return { child, http: `http://${http}`, grpc, logs, stop };
}

/** Waits for a condition, not for a time. */
export async function until<Value>(probe: () => Value | Promise<Value>, limitMs = 100_000) {
  for (const startedAt = Date.now(); Date.now() - startedAt < limitMs; await sleep(20)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`never came true: ${String(probe)}`);
}

/** The sum of a metric's series that have all the given `name="value"` labels. */
export async function metric(
  server: Server & { headers?: Record<string, string> },
  name: string,
  ...labels: string[]
) {
  const text = await (await fetch(`${server.http}/metrics`, { headers: server.headers })).text();
  return text
    .split('\n')
    .filter(
      (line) => line.split(/[{ ]/)[0] === name && labels.every((label) => line.includes(label)),
    )
    .reduce((sum, line) => sum + Number(line.slice(line.lastIndexOf(' '))), 0);
}

/** Returns once the server has exactly that many Pops waiting. */
export function waitersAre(server: Parameters<typeof metric>[0], count: number) {
  return until(async () => (await metric(server, 'pinlist_waiters')) === count);
}
