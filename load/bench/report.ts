import { type Figure, median } from './measure';

export const TABLE_HEAD: string =
  '| work | pinlist | beside | its figure | ratio |\n| --- | --- | --- | --- | --- |';

export function short(value: number): string {
  if (value >= 1e6) return `${Number((value / 1e6).toPrecision(3))}M`;
  if (value >= 1e4) return `${Number((value / 1e3).toPrecision(3))}k`;
  return String(Number(value.toPrecision(3)));
}

/** The median, and in brackets the least and the most. */
function summary(samples: number[], unit: string): string {
  const spread: string = `(${short(Math.min(...samples))}–${short(Math.max(...samples))})`;
  return `${short(median(samples))} ${unit}${samples.length > 1 ? ` ${spread}` : ''}`;
}

export function tableRow({ work, unit, ours, peer }: Figure): string {
  const beside: string[] =
    peer === undefined
      ? ['', '', '']
      : [peer.name, summary(peer.samples, unit), short(median(ours) / median(peer.samples))];
  return `| ${[work, summary(ours, unit), ...beside].join(' | ')} |`;
}
