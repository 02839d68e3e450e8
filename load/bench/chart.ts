import type { Figure } from './measure';
import { advantageOf, short } from './report';

const enum Frame {
  Width = 960,
  RowHeight = 26,
  Top = 44,
  /** Where the two are equal. */
  Axis = 610,
  PerDecade = 85,
}

function label(x: number, y: number, anchor: string, text: string): string {
  return `<text x="${x.toFixed(0)}" y="${y}" text-anchor="${anchor}">${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`;
}

/** One bar for each figure that has Valkey beside it, on a logarithmic scale. */
export function chartOf(figures: Figure[]): string {
  const bars: [string, number][] = figures
    .filter(({ peer }) => peer?.name.startsWith('Valkey'))
    .map((figure): [string, number] => [
      `${figure.work} · ${figure.peer?.name ?? ''}`,
      advantageOf(figure) ?? 1,
    ])
    .sort(([, a], [, b]) => b - a);
  const height: number = Frame.Top + bars.length * Frame.RowHeight + 12;
  const rows: string[] = bars.flatMap(([text, advantage], index) => {
    const y: number = Frame.Top + index * Frame.RowHeight;
    const length: number = Math.log10(advantage) * Frame.PerDecade;
    const box: string = `x="${(Frame.Axis + Math.min(0, length)).toFixed(1)}" y="${y}" width="${Math.abs(length).toFixed(1)}" height="18"`;
    return [
      label(12, y + 14, 'start', text),
      `<rect ${box} fill="${advantage >= 1 ? '#1f77b4' : '#d9730d'}"/>`,
      label(Frame.Axis + Math.max(0, length) + 6, y + 14, 'start', `${short(advantage)}×`),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${Frame.Width} ${height}" font-family="sans-serif" font-size="13">`,
    `<rect width="100%" height="100%" fill="white"/>`,
    label(Frame.Axis - 8, 24, 'end', '← Valkey is better'),
    label(Frame.Axis + 8, 24, 'start', 'pinlist is better → (logarithmic)'),
    ...rows,
    `<path d="M${Frame.Axis} 10V${height - 6}" stroke="black"/>`,
    '</svg>\n',
  ].join('\n');
}
