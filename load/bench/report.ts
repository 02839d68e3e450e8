import { type Figure, median, type Sample } from './measure';

export function short(value: number): string {
  if (value >= 999_500) return `${Number((value / 1e6).toPrecision(3))}M`;
  if (value >= 1e4) return `${Number((value / 1e3).toPrecision(3))}k`;
  return String(Number(value.toPrecision(3)));
}

function valuesOf(samples: Sample[]): number[] {
  return samples.map((sample) => (typeof sample === 'number' ? sample : sample.perSecond));
}

/** The median CPU time for each op, if it was measured. */
function cpuTimeOf(samples: Sample[]): string | undefined {
  const times: number[] = samples.flatMap((each) =>
    typeof each === 'number' ? [] : each.cpuMicroseconds,
  );
  return times.length === 0 ? undefined : `${short(median(times))} µs`;
}

/** How many times better pinlist's median is. Below 1, the peer wins. */
export function advantageOf({ unit, ours, peer }: Figure): number | undefined {
  const ratio: number | undefined = peer && median(valuesOf(ours)) / median(valuesOf(peer.samples));
  return ratio === undefined || unit.endsWith('/s') ? ratio : 1 / ratio;
}

/** The median, in brackets the least and the most, and then the server's CPU time for each op. */
function summary(samples: Sample[], unit: string): string {
  const values: number[] = valuesOf(samples);
  const spread: string = `(${short(Math.min(...values))}–${short(Math.max(...values))})`;
  const figure: string = `${short(median(values))} ${unit}${values.length > 1 ? ` ${spread}` : ''}`;
  const cpuTime: string | undefined = cpuTimeOf(samples);
  return cpuTime === undefined ? figure : `${figure}, ${cpuTime}`;
}

export function tableOf(figures: Figure[]): string {
  const hasPeers: boolean = figures.some(({ peer }) => peer !== undefined);
  const head: string[] = [
    'work',
    'pinlist',
    ...(hasPeers ? ['beside', 'its figure', 'times better'] : []),
  ];
  const rows: string[][] = figures.map((figure) => {
    const { work, unit, ours, peer } = figure;
    const beside: string[] =
      peer === undefined
        ? []
        : [peer.name, summary(peer.samples, unit), short(advantageOf(figure) ?? 0)];
    return [work, summary(ours, unit), ...beside];
  });
  return [head, head.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
