import { type Figure, median } from './measure';

export function short(value: number): string {
  if (value >= 999_500) return `${Number((value / 1e6).toPrecision(3))}M`;
  if (value >= 1e4) return `${Number((value / 1e3).toPrecision(3))}k`;
  return String(Number(value.toPrecision(3)));
}

/** How many times better pinlist's median is. Below 1, the peer wins. */
export function advantageOf({ unit, ours, peer }: Figure): number | undefined {
  const ratio: number | undefined = peer && median(ours) / median(peer.samples);
  return ratio === undefined || unit.endsWith('/s') ? ratio : 1 / ratio;
}

/** The median, and in brackets the least and the most. */
function summary(samples: number[], unit: string): string {
  const spread: string = `(${short(Math.min(...samples))}–${short(Math.max(...samples))})`;
  return `${short(median(samples))} ${unit}${samples.length > 1 ? ` ${spread}` : ''}`;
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
