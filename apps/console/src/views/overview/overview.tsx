import type { VNode } from 'preact';
import { send } from '../../api/http';
import type { Answer } from '../../api/json';
import { usePoll } from '../../api/poll';
import { Heading, Problem } from '../../parts/page';
import { useSession } from '../../shell/session';
import { counted } from '../../text/numbers';
import { FirstList } from '../first-list';
import { DeadJobs, HotLists, SlowRequests, StuckQueues } from './findings';
import { type Activity, before, extend, Period } from './history';
import { Operations, Refusals } from './operations';
import { Trends } from './trends';

const POLL_MS: number = 1000;
const RECENT_MS: number = 5000;
const MINUTE_MS: number = 60_000;

/** The server keeps only counts. Their history is kept here, through visits to other views. */
const histories: Map<string, Activity[]> = new Map();

async function loadHistory(namespace: string): Promise<Activity[]> {
  const latest: Activity = await send('activity', { namespace });
  const history: Activity[] = extend(histories.get(namespace) ?? [], latest);
  histories.set(namespace, history);
  return history;
}

function Census({ now }: { now: Activity }): VNode {
  const counts: [count: number, one: string, many?: string][] = [
    [now.tables, 'table'],
    [now.leases, 'job at work', 'jobs at work'],
    [now.delays, 'delayed job'],
    [now.waiters, 'waiter'],
    [now.watchers, 'watcher'],
  ];
  const some: string[] = counts.filter(([count]) => count > 0).map((words) => counted(...words));
  return <>{[counted(now.lists, 'list'), ...some].join(' · ')}</>;
}

export function Overview(): VNode {
  const { namespace } = useSession().api;
  const { data: history = [], error } = usePoll(() => loadHistory(namespace), [], POLL_MS);
  const { data: slow } = usePoll(
    () => send<Answer<'listSlowRequests'>>('slow-requests', { namespace }),
    [],
  );
  const now: Activity | undefined = history.at(-1);
  const heading: VNode = (
    <>
      <Heading title="Overview" facts={now && <Census now={now} />} />
      <Problem error={error} />
    </>
  );
  if (now === undefined) return heading;

  const recent: Period = new Period(
    before(history, now, RECENT_MS) ?? history.slice(0, -1).at(0),
    now,
  );
  return (
    <>
      {heading}
      {now.lists + now.tables === 0 && <FirstList />}
      <Trends history={history} now={now} recent={recent} />
      <div class="columns three">
        <HotLists hotLists={now.hotLists} />
        <StuckQueues queues={now.queues} />
        <DeadJobs deadLists={now.deadLists} />
      </div>
      {slow && <SlowRequests {...slow} />}
      <div class="columns">
        <Operations now={now} recent={recent} minuteAgo={before(history, now, MINUTE_MS)} />
        <Refusals now={now} recent={recent} />
      </div>
    </>
  );
}
