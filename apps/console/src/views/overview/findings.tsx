import type { VNode } from 'preact';
import type { Answer } from '../../api/json';
import { Card, Empty, Meter } from '../../parts/page';
import { Text } from '../../parts/text';
import { linkTo } from '../../route';
import { age, duration, short, whole } from '../../text/numbers';
import { linkToStage } from '../list/links';
import { Few } from './few';
import type { Activity } from './history';

/** A front that is younger than this is not worth a look. */
const MOVING_MS: number = 3000;
const STUCK_MS: number = 60_000;

function ListCell({
  name,
  href = linkTo('list', { name }),
}: {
  name: string;
  href?: string;
}): VNode {
  return (
    <th scope="row" class="fill">
      <a href={href} title={name}>
        <Text of={name} />
      </a>
    </th>
  );
}

export function HotLists({ hotLists }: Pick<Activity, 'hotLists'>): VNode {
  return (
    <Card title="Hot lists" note="ops per second">
      {hotLists.length === 0 && <Empty>No list is in use.</Empty>}
      <Few
        rows={hotLists.map(({ list, opsPerSecond }) => (
          <tr key={list}>
            <ListCell name={list} />
            <td class="bar">
              <Meter ratio={opsPerSecond / hotLists[0].opsPerSecond} />
            </td>
            <td class="number">{short(opsPerSecond)}</td>
          </tr>
        ))}
      />
    </Card>
  );
}

export function StuckQueues({ queues }: Pick<Activity, 'queues'>): VNode {
  const waiting: Activity['queues'] = queues.filter(({ frontAgeMs }) => frontAgeMs >= MOVING_MS);
  return (
    <Card title="Stuck queues" note="wait at the front">
      {waiting.length === 0 && <Empty>Every queue is moving, or empty.</Empty>}
      <Few
        rows={waiting.map(({ list, frontAgeMs, length, paused }) => (
          <tr key={list}>
            <ListCell name={list} />
            <td class="number muted">{paused ? 'paused' : `${short(length)} long`}</td>
            <td class="number">
              <span class={frontAgeMs < STUCK_MS || paused ? 'tag' : 'tag warn'}>
                {age(frontAgeMs)}
              </span>
            </td>
          </tr>
        ))}
      />
    </Card>
  );
}

export function DeadJobs({ deadLists }: Pick<Activity, 'deadLists'>): VNode {
  return (
    <Card title="Dead jobs" note="by queue">
      {deadLists.length === 0 && <Empty>There are no dead jobs.</Empty>}
      <Few
        rows={deadLists.map(({ list, queue, length }) => (
          <tr key={queue}>
            <ListCell name={queue} href={linkToStage(queue, list)} />
            <td class="number">
              <span class="tag bad">{whole(length)}</span>
            </td>
          </tr>
        ))}
      />
    </Card>
  );
}

type Slow = Answer<'listSlowRequests'>;

function SlowRow({ slow }: { slow: Slow['requests'][number] }): VNode {
  const { time, request, operation = request, ops, list, table, reason, traceId } = slow;
  const subject: string | undefined = list ?? table;
  return (
    <tr>
      <td class="muted wide-only" title={time}>
        {new Date(time).toLocaleTimeString('en-GB')}
      </td>
      <td>
        {operation}{' '}
        {ops > 1 && (
          <span class="muted wide-only">
            in a {request} of {whole(ops)}
          </span>
        )}{' '}
        {reason !== undefined && <span class="tag bad wide-only">{reason}</span>}
      </td>
      {subject === undefined ? (
        <td class="fill" />
      ) : (
        <ListCell
          name={subject}
          href={linkTo(list === undefined ? 'table' : 'list', { name: subject })}
        />
      )}
      <td class="handle wide-only">{traceId}</td>
      <td class="number muted wide-only">{duration(slow.engineMs)}</td>
      <td class="number muted wide-only">{duration(slow.journalMs)}</td>
      <td class="number">{duration(slow.durationMs)}</td>
    </tr>
  );
}

export function SlowRequests({ requests, thresholdMs }: Slow): VNode {
  return (
    <Card title="Slow requests" note={`the latest over ${duration(thresholdMs)}`}>
      {requests.length === 0 && <Empty>No request has been slow.</Empty>}
      <Few
        rows={requests.map((slow) => (
          <SlowRow slow={slow} />
        ))}
      >
        <th class="wide-only">Time</th>
        <th>Operation</th>
        <th>List or table</th>
        <th class="wide-only">Trace</th>
        <th class="number wide-only">Engine</th>
        <th class="number wide-only">Journal</th>
        <th class="number">Total</th>
      </Few>
    </Card>
  );
}
