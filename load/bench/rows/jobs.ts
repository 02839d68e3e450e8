import type { Element, Init, Op, RangeResponse } from '@pinlist/protocol';
import { Contest, fillList, fillPinlist, fillRedis, VALUE } from '../contest';
import {
  alternate,
  type Figure,
  MILLION,
  randomBelow,
  type Rate,
  textOf,
  versus,
} from '../measure';

const JOBS: number = 200_000;
/** The lines of Valkey's reply with one entry of a stream, without those that hold a string. */
const ENTRY_LINES: number = 9;

/** Of two steps that each job takes in turn. */
function combinedRate(first: Rate, second: Rate): Rate {
  return {
    perSecond: 1 / (1 / first.perSecond + 1 / second.perSecond),
    cpuMicroseconds: first.cpuMicroseconds + second.cpuMicroseconds,
  };
}

/** One job for each op. The acknowledgements are encoded between the two timed steps. */
export async function claimAndAcknowledge(): Promise<Figure[]> {
  const contest: Contest = await Contest.start();
  const [ours] = contest.ours;
  const claim: () => Promise<Rate> = contest.pinlistRate(JOBS, () => ({
    case: 'pop',
    value: { list: 'q', into: 'w', leaseMs: 600_000 },
  }));
  async function ourRound(): Promise<Rate> {
    await fillList(ours, 'q', JOBS);
    const claimRate: Rate = await claim();
    const jobs: Element[] = [];
    while (jobs.length < JOBS) {
      const [{ value }] = await ours.run([
        {
          case: 'range',
          value: { list: 'w', from: { case: 'index', value: jobs.length }, limit: 10_000 },
        },
      ]);
      jobs.push(...(value as RangeResponse).elements);
    }
    const acknowledge = (index: number): Init<Op> => {
      const { handle, version: ifVersion } = jobs[index];
      return {
        case: 'remove',
        value: { list: 'w', elements: [{ handle, ifVersion }], omitValues: true },
      };
    };
    return combinedRate(claimRate, await contest.pinlistRate(JOBS, acknowledge)());
  }

  const read: string[] = 'XREADGROUP GROUP g c COUNT 1 STREAMS q >'.split(' ');
  const theirClaim: () => Promise<Rate> = contest.redisRate(JOBS, () => read, ENTRY_LINES);
  const theirAcknowledge: () => Promise<Rate> = contest.redisRate(JOBS, (index) => [
    'XACK',
    'q',
    'g',
    `${index + 1}-0`,
  ]);
  async function theirRound(): Promise<Rate> {
    await contest.tellRedis(['DEL', 'q'], ['XGROUP', 'CREATE', 'q', 'g', '0', 'MKSTREAM']);
    await fillRedis(contest.theirs[0], JOBS, (index) => [
      'XADD',
      'q',
      `${index + 1}-0`,
      'v',
      textOf(0),
    ]);
    return combinedRate(await theirClaim(), await theirAcknowledge());
  }
  const samples: Rate[][] = await alternate([ourRound, theirRound]);
  return [versus('claim and acknowledge', 'jobs/s', 'Valkey XREADGROUP and XACK', samples)];
}

/** Half of the keys are in the cache, so half of the Puts drop an entry. Valkey evicts nothing. */
export async function cachePut(): Promise<Figure[]> {
  const contest: Contest = await Contest.start();
  const ttlMs: number = 600_000;
  const put = (index: number): Init<Op> => ({
    case: 'put',
    value: { table: 't', key: textOf(index), value: VALUE, list: 'lru', ttlMs, omitValues: true },
  });
  const set = (index: number): (string | number)[] => [
    'SET',
    textOf(index),
    textOf(0),
    'PX',
    ttlMs,
  ];
  await contest.ours[0].run([
    {
      case: 'updateList',
      value: { list: 'lru', maxLength: MILLION / 2, overflow: 'dropFront', deleteDropped: true },
    },
  ]);
  await fillPinlist(contest.ours[0], MILLION, put);
  await fillRedis(contest.theirs[0], MILLION, set);
  const samples: Rate[][] = await alternate([
    contest.pinlistRate(MILLION, () => put(randomBelow(MILLION))),
    contest.redisRate(MILLION, () => set(randomBelow(MILLION))),
  ]);
  return [
    versus(
      'put with a time to live into a capped LRU list',
      'ops/s',
      'Valkey SET with PX',
      samples,
    ),
  ];
}
