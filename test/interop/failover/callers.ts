import type { Client } from '@pinlist/client';
import {
  type Api,
  overGrpc,
  grpcClient,
  overHttp,
  openPipeline,
  overPipeline,
  valuesIn,
} from '../../support/api';
import type { Server } from '../../support/server';
import type { Read, Write } from './history';

export const LIST = 'log';
const TAIL = { limit: 3, reverse: true };
/** These promise that nothing has changed. */
const NOT_RUN = ['NO_OWNER', 'STORAGE_FAILED', 'SHUTTING_DOWN', 'STARTING'];
const KEYED_TRIES = 3;

type Result = Pick<Write, 'outcome' | 'length'>;

/** One way to use the list. */
export interface Caller {
  /** How many writes it sends at once, which must keep their order. */
  pipelined?: number;
  write: (value: string) => Promise<Result>;
  read: () => Promise<Pick<Read, 'length' | 'tail'>>;
}

function insert(api: Api, value: string): Promise<Result> {
  return api.insert({ list: LIST, values: [value] }).then(
    ({ length }) => ({ outcome: 'acknowledged', length }),
    ({ reason }) => ({ outcome: NOT_RUN.includes(reason) ? 'refused' : 'unknown' }),
  );
}

async function tailOf(api: Api) {
  const answer = await api.range({ list: LIST, ...TAIL });
  return { length: answer.length, tail: valuesIn(answer) };
}

function plain(api: Api): Caller {
  return { write: (value) => insert(api, value), read: () => tailOf(api) };
}

/** A write in doubt is sent again, and stays in doubt unless that is acknowledged. */
function keyed(over: (headers?: Record<string, string>) => Api): Caller {
  const write = async (value: string): Promise<Result> => {
    const api = over({ 'idempotency-key': value });
    for (let tries = 0; tries < KEYED_TRIES; tries++) {
      const result = await insert(api, value);
      if (result.outcome === 'acknowledged' || (result.outcome === 'refused' && tries === 0)) {
        return result;
      }
    }
    return { outcome: 'unknown' };
  };
  return { ...plain(over()), write };
}

/** Opens another stream after one has ended, whose status says nothing of the unanswered batches. */
function pipelined(server: Server): Caller {
  const client = grpcClient(server);
  let api: Api | undefined;
  const open = () => {
    const stream = openPipeline(server, {}, client).on('error', () => (api = undefined));
    return overPipeline(server, {}, stream);
  };
  return {
    pipelined: 3,
    write: async (value) => {
      const used = (api ??= open());
      const result = await insert(used, value);
      return result.outcome === 'refused' && api !== used ? { outcome: 'unknown' } : result;
    },
    read: () => tailOf((api ??= open())),
  };
}

export function rawCallers(server: Server): Record<string, Caller> {
  const client = grpcClient(server);
  return {
    http: plain(overHttp(server)),
    grpc: plain(overGrpc(server, {}, client)),
    keyedHttp: keyed((headers) => overHttp(server, headers)),
    keyedGrpc: keyed((headers) => overGrpc(server, headers, client)),
    pipeline: pipelined(server),
  };
}

/** It tries again by itself, so none of its failures says that a write has not run. */
export function libraryCaller(client: Client): Caller {
  const list = client.list(LIST);
  return {
    write: (value) =>
      list.insert(value).then(
        () => ({ outcome: 'acknowledged' }),
        () => ({ outcome: 'unknown' }),
      ),
    read: async () => {
      const { length, elements } = await list.range(TAIL);
      return { length, tail: elements.map(({ value }) => value) };
    },
  };
}
