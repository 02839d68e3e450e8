import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Stat } from '../../parts/page';
import { bytes, duration, short } from '../../text/numbers';
import { Chart } from './chart';
import { type Activity, Period } from './history';

interface Point {
  readonly time: number;
  readonly ops: number;
  readonly refusals: number;
  readonly medianMs: number | undefined;
  readonly tailMs: number | undefined;
  readonly liveBytes: number;
  readonly usedBytes: number;
}

function pointsOf(history: readonly Activity[], now: Activity): Point[] {
  return history.slice(1).map((activity, at) => {
    const period: Period = new Period(history[at], activity);
    return {
      time: (activity.elapsedMs - now.elapsedMs) / 1000,
      ops: period.opsPerSecond(),
      refusals: period.refusalsPerSecond(),
      medianMs: period.latencyMs('requests', 0.5),
      tailMs: period.latencyMs('requests', 0.99),
      liveBytes: activity.liveBytes,
      usedBytes: activity.usedBytes,
    };
  });
}

interface Props {
  history: readonly Activity[];
  now: Activity;
  recent: Period;
}

export function Trends({ history, now, recent }: Props): VNode {
  const points: Point[] = useMemo(() => pointsOf(history, now), [history]);
  const times: number[] = useMemo(() => points.map(({ time }) => time), [points]);
  const pick = (figure: keyof Point): (number | undefined)[] =>
    points.map((point) => point[figure]);
  const tailMs: number | undefined = recent.latencyMs('requests', 0.99);
  const refusals: number = recent.refusalsPerSecond();
  return (
    <div class="columns three">
      <Stat
        label="Operations"
        value={short(recent.opsPerSecond())}
        unit={`per second, ${refusals > 0 ? short(refusals) : 'none'} refused`}
      >
        <Chart
          times={times}
          format={short}
          least={10}
          lines={[
            { label: 'all', colour: 'accent', points: pick('ops') },
            {
              label: 'refused',
              colour: 'bad',
              points: points.some(({ refusals }) => refusals > 0)
                ? pick('refusals')
                : points.map(() => undefined),
            },
          ]}
        />
      </Stat>
      <Stat
        label="Latency"
        value={tailMs === undefined ? '–' : duration(tailMs)}
        unit="p99 of requests"
      >
        <Chart
          times={times}
          format={duration}
          least={1}
          lines={[
            { label: 'p99', colour: 'accent', points: pick('tailMs') },
            { label: 'p50', colour: 'faint', points: pick('medianMs') },
          ]}
        />
      </Stat>
      <Stat label="Memory" value={bytes(now.usedBytes)} unit={`of ${bytes(now.allowedBytes)}`}>
        <Chart
          times={times}
          format={bytes}
          least={1024}
          isBinary
          lines={[
            { label: 'used', colour: 'accent', points: pick('usedBytes') },
            { label: 'live', colour: 'faint', points: pick('liveBytes') },
          ]}
        />
      </Stat>
    </div>
  );
}
