import { Presets, SingleBar } from 'cli-progress';

/** On standard error, if that is a terminal. Without a total there is only a count. */
export function startProgress(total: number | undefined, unit: string): SingleBar {
  const format: string =
    total === undefined ? `{value} ${unit}` : `{bar} {percentage}%  {value}/{total} ${unit}`;
  const bar: SingleBar = new SingleBar(
    { format, clearOnComplete: true, linewrap: true, gracefulExit: false },
    Presets.shades_classic,
  );
  bar.start(total ?? Infinity, 0);
  return bar;
}
