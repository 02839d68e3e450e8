import {
  Client,
  type ClientOptions,
  type JobHandler,
  type List,
  type WorkOptions,
} from '@pinlist/client';
import { type Server, startServer } from './server';

/** One server for a test file, and queues on it that no other test uses. */
export function useQueues() {
  let server: Server;
  let names = 0;
  const clients: Client[] = [];
  beforeAll(async () => (server = await startServer(['--durability', 'memory'])));
  afterEach(async () => {
    jest.restoreAllMocks();
    await Promise.all(clients.splice(0).map((client) => client.close()));
  });
  const connect = (options?: ClientOptions) =>
    clients[clients.push(new Client({ address: server.grpc, ...options })) - 1];
  const queue = async (...values: string[]) => {
    const [client, name] = [connect(), `jobs-${names++}`];
    const jobs = client.list(name);
    const handles = values.length > 0 ? await jobs.insertAll(values) : [];
    /** The values on the list and on its companions, without those that are empty. */
    const state = async () => {
      const lists: Record<string, string[]> = {};
      for await (const info of client.lists({ prefix: name })) {
        const [base, role = 'waiting'] = info.name.split(':');
        const { elements } = await client.list(info.name).range({ limit: 2000 });
        if (base === name && elements.length > 0) lists[role] = elements.map(({ value }) => value);
      }
      return lists;
    };
    return { client, name, jobs, working: client.list(`${name}:working`), handles, state };
  };
  return { server: () => server, connect, queue };
}

/** A worker whose lease no slow machine lets lapse. */
export function startWorker<Value>(
  jobs: List<Value>,
  handler: JobHandler<Value>,
  options: WorkOptions = {},
) {
  const stopping = new AbortController();
  const [errors, errorJobs]: any[][] = [[], []];
  const ended = jobs.work(handler, {
    leaseMs: LONG_LEASE_MS,
    signal: stopping.signal,
    onError: (error, job) => [errors.push(error), errorJobs.push(job)],
    ...options,
  });
  const stop = () => {
    stopping.abort();
    return ended;
  };
  return { errors, errorJobs, ended, stop, abort: () => stopping.abort() };
}

export const LONG_LEASE_MS = 600_000;

/** Has the renewals of a long lease come every few milliseconds. Returns that lease. */
export function renewOften() {
  const repeat = setInterval;
  jest
    .spyOn(globalThis, 'setInterval')
    .mockImplementation((tick, everyMs) =>
      repeat(tick, everyMs === LONG_LEASE_MS / 3 ? 5 : everyMs),
    );
  return LONG_LEASE_MS;
}

/** As if this process had been paused for that long. No timer notices. */
export function skipAhead(ms: number) {
  const now = performance.now.bind(performance);
  jest.spyOn(performance, 'now').mockImplementation(() => now() + ms);
}

/** A promise that a test resolves. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}
