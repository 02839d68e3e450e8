import type { VNode } from 'preact';
import type { Answer, List } from '../api/json';
import { usePoll } from '../api/poll';
import { type Queue, queuesOn, type Stage, STAGES } from '../api/queues';
import { Empty, Heading, Problem } from '../parts/page';
import { PAGE_SIZE, Pager, type Pages, Search, usePages } from '../parts/paging';
import { Text } from '../parts/text';
import { amendRoute, linkTo } from '../route';
import { useSession } from '../shell/session';
import { whole } from '../text/numbers';
import { FirstList, NewListButton } from './first-list';
import { linkToStage } from './list/links';
import { RuleTags } from './list/rules';

function StageCell({ queue, stage }: { queue: Queue; stage: Stage }): VNode {
  const list: List | undefined = queue[stage];
  const cell: string = stage === 'dead' ? 'number' : 'number wide-only';
  if (list === undefined) return <td class={cell} />;
  const tone: string = list.length === 0 ? 'muted' : stage === 'dead' ? 'tag bad' : '';
  return (
    <td class={cell}>
      <a
        class={tone}
        href={linkToStage(queue.name, list.name)}
        aria-label={`${whole(list.length)} ${stage}`}
      >
        {whole(list.length)}
      </a>
    </td>
  );
}

function QueueRow({ queue }: { queue: Queue }): VNode {
  const { name, waiting } = queue;
  return (
    <tr>
      <th scope="row" class="fill">
        <a href={linkTo('list', { name })}>
          <Text of={name} />
        </a>{' '}
        <span class="tags wide-only">{waiting && <RuleTags list={waiting} />}</span>
      </th>
      <td class="number">{whole(waiting?.length ?? 0)}</td>
      {STAGES.map((stage) => (
        <StageCell queue={queue} stage={stage} />
      ))}
    </tr>
  );
}

export function Lists({ prefix = '' }: { prefix?: string }): VNode {
  const { api } = useSession();
  const pages: Pages = usePages(prefix);
  const { pageToken } = pages;
  const { data, error } = usePoll(async () => {
    const page: Answer<'listLists'> = await api.call('listLists', {
      prefix,
      pageToken,
      limit: PAGE_SIZE,
    });
    const isAll: boolean = prefix === '' && pageToken === '';
    return { queues: await queuesOn(api, page), next: page.nextPageToken, isAll };
  }, [prefix, pageToken]);
  const hasNoLists: boolean = data?.isAll === true && data.queues.length === 0;

  return (
    <>
      <Heading title="Lists">
        <Search
          label="Search by prefix"
          text={prefix}
          onInput={(text) => amendRoute({ prefix: text })}
        />
        {!hasNoLists && <NewListButton />}
      </Heading>
      <Problem error={error} />
      {hasNoLists && <FirstList />}
      {data && !hasNoLists && (
        <div class="card">
          <table>
            <thead>
              <tr>
                <th>Name</th>
                <th class="number">Length</th>
                <th class="number wide-only">Working</th>
                <th class="number wide-only">Delayed</th>
                <th class="number">Dead</th>
              </tr>
            </thead>
            <tbody>
              {data.queues.map((queue) => (
                <QueueRow key={queue.name} queue={queue} />
              ))}
            </tbody>
          </table>
          {data.queues.length === 0 && <Empty>No list's name starts with that.</Empty>}
          <Pager pages={pages} next={data.next} />
        </div>
      )}
    </>
  );
}
