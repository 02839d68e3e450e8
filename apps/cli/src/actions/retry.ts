import type { ListInfo, PinlistError } from '@pinlist/protocol';
import type { Session } from '../session';

interface Outcome {
  readonly retried: number;
  readonly remaining: number;
  readonly deadList: string;
}

/** Others may fill the list, or take dead jobs, between the count and the splice. */
const RACES: readonly string[] = ['LIST_FULL', 'OUT_OF_RANGE'];
const MOST_TRIES: number = 10;

export async function retry(session: Session, list: string): Promise<void> {
  const outcome: Outcome = await untilUnraced(() => spliceWhatFits(session, list));
  const { retried, remaining, deadList } = outcome;
  await session.report(outcome, [[`retried ${retried}; ${remaining} left on ${deadList}`]]);
}

async function untilUnraced(attempt: () => Promise<Outcome>): Promise<Outcome> {
  for (let tries: number = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error: unknown) {
      if (tries === MOST_TRIES || !RACES.includes((error as PinlistError).reason)) throw error;
    }
  }
}

async function spliceWhatFits(session: Session, list: string): Promise<Outcome> {
  const info: ListInfo = await session.call('getList', { list });
  const { length, maxLength = Infinity, deadList = `${list}:dead` } = info;
  const dead: number = (await session.findList(deadList))?.length ?? 0;
  const count: number = Math.min(dead, maxLength - length);
  if (count <= 0) return { retried: 0, remaining: dead, deadList };
  const [retried, left] = await session.client.atomic((batch) => [
    batch.list(list).splice(deadList, { stop: { index: count } }),
    batch.list(deadList).info(),
  ]);
  return { retried, remaining: left.length, deadList };
}
