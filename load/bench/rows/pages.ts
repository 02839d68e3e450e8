import type { Request } from '../clients/connection';
import { getOf, HttpConnection } from '../clients/http-connection';
import { batchOf } from '../clients/pinlist-connection';
import { commandsOf } from '../clients/redis-connection';
import { Contest, fillList, fillPinlist, fillRedis, moveOp } from '../contest';
import {
  alternate,
  CONNECTIONS,
  type Figure,
  MILLION,
  randomBelow,
  serverRateOf,
  textOf,
  times,
  versus,
} from '../measure';

const PAGE: number = 1000;
const PAGES: number = 3000;

/** One page to a request, each from a random index of a list of 1M. */
async function comparePages(
  { pinlist, redis, ours, theirs }: Contest,
  order: string,
  command: string,
  key: string,
): Promise<Figure[]> {
  const pagesBy = (request: (index: number) => Request): Request[] =>
    times(PAGES, () => request(randomBelow(MILLION - PAGE)));
  const ranges: Request[] = pagesBy((value) =>
    batchOf([{ case: 'range', value: { list: 'l', from: { case: 'index', value }, limit: PAGE } }]),
  );
  const gets: Request[] = pagesBy((index) =>
    getOf(`/v1/lists/l/elements?from.index=${index}&limit=${PAGE}`),
  );
  const commands: Request[] = pagesBy((index) => ({
    ...commandsOf([[command, key, index, index + PAGE - 1]]),
    replyLines: 1 + PAGE,
  }));
  const sockets: HttpConnection[] = times(CONNECTIONS, () => new HttpConnection(pinlist));
  const [grpc, http, peer] = await alternate([
    () => serverRateOf(pinlist.process, ours, ranges),
    () => serverRateOf(pinlist.process, sockets, gets),
    () => serverRateOf(redis.process, theirs, commands),
  ]);
  return [
    versus(`a page of 1,000, ${order}, gRPC`, 'pages/s', `Valkey ${command}`, [grpc, peer]),
    versus(`a page of 1,000, ${order}, HTTP`, 'pages/s', `Valkey ${command}`, [http, peer]),
  ];
}

export async function pages(): Promise<Figure[]> {
  const contest: Contest = await Contest.start();
  const [[ours], [theirs]] = [contest.ours, contest.theirs];
  const handles: BigUint64Array = await fillList(ours, 'l', MILLION);
  await fillRedis(theirs, MILLION, (index) => ['RPUSH', 'l', textOf(index)]);
  const inOrder: Figure[] = await comparePages(contest, 'in order', 'LRANGE', 'l');
  await Promise.all([
    fillPinlist(ours, 2 * MILLION, () => moveOp(handles)),
    fillRedis(theirs, MILLION, (index) => ['ZADD', 'z', randomBelow(2 ** 31), textOf(index)]),
  ]);
  return [...inOrder, ...(await comparePages(contest, 'shuffled', 'ZRANGE', 'z'))];
}
