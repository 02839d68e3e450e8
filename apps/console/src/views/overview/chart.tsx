import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';

const HEIGHT: number = 120;
const LEAST_SECONDS: number = 60;

export interface Line {
  readonly label: string;
  /** The name of a colour in the style sheet. */
  readonly colour: 'accent' | 'faint' | 'bad';
  readonly points: (number | undefined)[];
}

interface Props {
  /** Each point's time in seconds, where the latest is 0. */
  times: number[];
  lines: Line[];
  format: (amount: number) => string;
  /** The top of the scale while every point is below it. */
  least: number;
  isBinary?: boolean;
}

/** Read at each drawing, so that a chart follows a change between light and dark. */
function colourOf(name: string, alpha: string = ''): () => string {
  return () => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim() + alpha;
}

function optionsFor(
  { lines, format, least, isBinary }: Props,
  onPoint: (at: number | undefined) => void,
): uPlot.Options {
  const axis: uPlot.Axis = {
    stroke: colourOf('muted'),
    font: `11px ${getComputedStyle(document.body).fontFamily}`,
    ticks: { show: false },
    grid: { stroke: colourOf('line'), width: 1 },
  };
  const powersOfTwo: number[] = Array.from({ length: 40 }, (_, power) => 2 ** power);
  return {
    width: 0,
    height: HEIGHT,
    padding: [8, 14, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false }, points: { show: false } },
    hooks: { setCursor: [({ cursor }) => onPoint(cursor.idx ?? undefined)] },
    scales: {
      x: { time: false, range: (_, first) => [Math.min(first, -LEAST_SECONDS), 0] },
      y: { range: (_, __, most) => [0, Math.max(least, most * 1.15)] },
    },
    axes: [
      {
        ...axis,
        size: 22,
        incrs: [15, 30, 60, 120, 300],
        space: 70,
        grid: { show: false },
        values: (_, times) => times.map((time) => (time === 0 ? 'now' : `−${-time} s`)),
      },
      {
        ...axis,
        size: 54,
        space: 26,
        ...(isBinary === true && { incrs: powersOfTwo }),
        values: (_, amounts) => amounts.map(format),
      },
    ],
    series: [
      {},
      ...lines.map(({ colour }, at) => ({
        stroke: colourOf(colour),
        fill: at === 0 ? colourOf(colour, '1a') : undefined,
        width: 1.5,
        points: { show: false },
      })),
    ],
  };
}

/** Its legend has the figures under the pointer. */
export function Chart(props: Props): VNode {
  const { times, lines, format } = props;
  const host: RefObject<HTMLDivElement | null> = useRef<HTMLDivElement>(null);
  const [plot, setPlot] = useState<uPlot>();
  const [pointed, setPointed] = useState<number>();

  useLayoutEffect(() => {
    const element: HTMLDivElement | null = host.current;
    if (element === null) return;
    const made: uPlot = new uPlot(optionsFor(props, setPointed), undefined, element);
    const sizes: ResizeObserver = new ResizeObserver(() =>
      made.setSize({ width: element.clientWidth, height: HEIGHT }),
    );
    sizes.observe(element);
    setPlot(made);
    return () => {
      sizes.disconnect();
      made.destroy();
    };
  }, []);
  useLayoutEffect(() => {
    plot?.setData([times, ...lines.map(({ points }) => points.map((point) => point ?? null))]);
  }, [plot, times]);

  return (
    <>
      <div class="chart" ref={host} aria-hidden="true" />
      <p class="legend">
        {lines.map(({ label, colour, points }) => {
          const point: number | undefined = pointed === undefined ? undefined : points[pointed];
          return (
            <span>
              <i class={colour} /> {label} {point !== undefined && <b>{format(point)}</b>}
            </span>
          );
        })}
      </p>
    </>
  );
}
