import type { VNode } from 'preact';
import type { List } from '../../api/json';
import { usePoll } from '../../api/poll';
import { loadQueue, type Queue, queueNameOf, type Stage, STAGES } from '../../api/queues';
import { Empty, Heading, Problem } from '../../parts/page';
import { Text } from '../../parts/text';
import { linkTo } from '../../route';
import { useSession } from '../../shell/session';
import { whole } from '../../text/numbers';
import { ListActions } from './actions';
import { Elements } from './elements';
import { LayoutView } from './layout';
import { linkToStage } from './links';
import { RuleTags } from './rules';

interface TabProps {
  label: string;
  href: string;
  isCurrent: boolean;
  count?: number;
  isBad?: boolean;
}

function Tab({ label, href, isCurrent, count, isBad = false }: TabProps): VNode {
  return (
    <a href={href} aria-current={isCurrent ? 'page' : undefined}>
      {label} {count !== undefined && <span class={isBad ? 'tag bad' : 'tag'}>{whole(count)}</span>}
    </a>
  );
}

const LABELS: Record<Stage, string> = { working: 'Working', delayed: 'Delayed', dead: 'Dead' };

function Tabs({
  queue,
  name,
  showsLayout,
}: {
  queue: Queue;
  name: string;
  showsLayout: boolean;
}): VNode {
  const isQueue: boolean = STAGES.some((stage) => queue[stage] !== undefined);
  const tabOf = (label: string, list: Pick<List, 'name' | 'length'>): VNode => (
    <Tab
      label={label}
      href={linkToStage(queue.name, list.name)}
      isCurrent={!showsLayout && list.name === name}
      count={list.length}
      isBad={list === queue.dead && list.length > 0}
    />
  );
  return (
    <nav class="tabs" aria-label="Parts of the list">
      {tabOf(isQueue ? 'Waiting' : 'Elements', queue.waiting ?? { name: queue.name, length: 0 })}
      {STAGES.map((stage) => queue[stage] && tabOf(LABELS[stage], queue[stage]))}
      <Tab label="Layout" href={linkToStage(queue.name, name, 'layout')} isCurrent={showsLayout} />
    </nav>
  );
}

function Facts({ list }: { list: List }): VNode {
  return (
    <>
      <span>{list.layout} layout</span>
      {list.class !== 'default' && (
        <span>
          class <Text of={list.class} />, link <Text of={list.link} />
        </span>
      )}
      <RuleTags list={list} />
    </>
  );
}

interface Props {
  name: string;
  queueName: string | undefined;
  /** The index of the first element that is shown. */
  offset: number;
  showsLayout: boolean;
}

export function ListView({
  name,
  queueName = queueNameOf(name),
  offset,
  showsLayout,
}: Props): VNode {
  const { api, mayWrite } = useSession();
  const { data: queue, error } = usePoll(() => loadQueue(api, queueName, name), [queueName], 1000);
  const stage: Stage | undefined = STAGES.find((each) => queue?.[each]?.name === name);
  const list: List | undefined = queue?.[stage ?? 'waiting'];

  return (
    <>
      <Heading
        title={name}
        above={<a href={linkTo('lists')}>Lists</a>}
        facts={list ? <Facts list={list} /> : queue && 'There is no such list yet.'}
      >
        {mayWrite && queue && <ListActions name={name} list={list} queue={queue} stage={stage} />}
      </Heading>
      <Problem error={error} />
      {queue && <Tabs queue={queue} name={name} showsLayout={showsLayout} />}
      {queue && !showsLayout && <Elements list={name} stage={stage} offset={offset} />}
      {queue && showsLayout && (list?.length ?? 0) === 0 && (
        <div class="card">
          <Empty>An empty list has no cache lines to draw.</Empty>
        </div>
      )}
      {showsLayout && list && list.length > 0 && <LayoutView list={list} />}
    </>
  );
}
