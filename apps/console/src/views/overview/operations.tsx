import type { VNode } from 'preact';
import { Card, Empty } from '../../parts/page';
import { duration, short, whole } from '../../text/numbers';
import { Few } from './few';
import { type Activity, Period } from './history';

function Latency({ ms, isExtra }: { ms: number | undefined; isExtra?: boolean }): VNode {
  return (
    <td class={isExtra === true ? 'number wide-only' : 'number'}>
      {ms === undefined ? <span class="muted">–</span> : duration(ms)}
    </td>
  );
}

interface Props {
  now: Activity;
  recent: Period;
}

export function Operations({
  now,
  recent,
  minuteAgo,
}: Props & { minuteAgo: Activity | undefined }): VNode {
  const period: Period = new Period(minuteAgo, now);
  const rateOf = (name: string): number =>
    recent.opsPerSecond(name) || recent.requestsPerSecond(name);
  const countOf: Map<string, number> = new Map(
    [...now.requests, ...now.operations].map(({ operation, count }) => [operation, count]),
  );
  // By the whole count, since an order by rate would not stand still.
  const names: string[] = [...countOf].sort((a, b) => b[1] - a[1]).map(([name]) => name);
  return (
    <Card title="Latency by operation" note={minuteAgo ? 'in the last minute' : 'since the start'}>
      {names.length === 0 && <Empty>Nothing has run yet.</Empty>}
      <Few
        count={8}
        rows={names.map((name) => (
          <tr key={name}>
            <th scope="row" class="fill">
              {name}
            </th>
            <td class="number">{short(rateOf(name))}</td>
            <Latency ms={period.latencyMs('operations', 0.99, name)} isExtra />
            <Latency ms={period.latencyMs('requests', 0.5, name)} />
            <Latency ms={period.latencyMs('requests', 0.99, name)} />
          </tr>
        ))}
      >
        <th>Operation</th>
        <th class="number">Per second</th>
        <th class="number wide-only">Engine p99</th>
        <th class="number">
          <span class="wide-only">Request </span>p50
        </th>
        <th class="number">
          <span class="wide-only">Request </span>p99
        </th>
      </Few>
    </Card>
  );
}

export function Refusals({ now, recent }: Props): VNode {
  return (
    <Card title="Refusals" note="since the start">
      {now.refusals.length === 0 && <Empty>Nothing has been refused.</Empty>}
      <Few
        count={8}
        rows={now.refusals.map(({ reason, count }) => (
          <tr key={reason}>
            <th scope="row" class="fill">
              {reason}
            </th>
            <td class="number">{short(recent.refusalsPerSecond(reason))}</td>
            <td class="number">{whole(count)}</td>
          </tr>
        ))}
      >
        <th>Reason</th>
        <th class="number">Per second</th>
        <th class="number">In all</th>
      </Few>
    </Card>
  );
}
