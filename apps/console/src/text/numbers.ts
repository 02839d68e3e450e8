const WHOLE: Intl.NumberFormat = new Intl.NumberFormat('en');
const SHORT: Intl.NumberFormat = new Intl.NumberFormat('en', {
  notation: 'compact',
  maximumSignificantDigits: 3,
  maximumFractionDigits: 1,
  roundingPriority: 'lessPrecision',
});
const ROUNDED: Intl.NumberFormat = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/** 1,234,567 */
export function whole(count: number): string {
  return WHOLE.format(count);
}

/** 1.2M */
export function short(count: number): string {
  return SHORT.format(count);
}

/** 1 list, 2 lists */
export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

export function percent(ratio: number): string {
  return `${Math.round(ratio * 100)}%`;
}

type Unit = readonly [name: string, size: number];

const BYTES: Unit[] = [
  ['B', 1],
  ['KiB', 2 ** 10],
  ['MiB', 2 ** 20],
  ['GiB', 2 ** 30],
];
const TIMES: Unit[] = [
  ['µs', 0.001],
  ['ms', 1],
  ['s', 1000],
  ['min', 60_000],
  ['h', 3_600_000],
  ['d', 86_400_000],
];

function inUnits(amount: number, units: Unit[]): string {
  const [name, size] = units.findLast((unit) => amount >= unit[1]) ?? units[0];
  return `${ROUNDED.format(amount / size)} ${name}`;
}

export function bytes(count: number): string {
  return inUnits(count, BYTES);
}

export function duration(ms: number): string {
  return ms === 0 ? '0' : inUnits(ms, TIMES);
}

/** As `duration`, in whole units, for a time that the reader sees pass. */
export function age(ms: number): string {
  const [name, size] = TIMES.findLast((unit) => unit[1] > 1 && ms >= 2 * unit[1]) ?? ['s', 1000];
  return `${Math.max(0, Math.floor(ms / size))} ${name}`;
}
