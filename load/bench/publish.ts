import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { chartOf } from './chart';
import type { Figure } from './measure';
import { tableOf } from './report';

const PAGE: string = 'docs/performance.md';
const CHART: string = 'docs/generated/performance.svg';
/** The samples behind the page, so that one row can be run again alone. */
const SAMPLES: string = 'docs/generated/samples.json';

/** The page has a table after each `<!-- rows: a b -->`, up to the next blank line. */
const TABLE: RegExp = /(<!-- rows: (.+) -->)\n\n(\|.*\n)*/g;

export async function publish(row: string, figures: Figure[]): Promise<void> {
  const all: Partial<Record<string, Figure[]>> = {
    ...(JSON.parse(readFileSync(SAMPLES, 'utf8')) as object),
    [row]: figures,
  };
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toPrecision(4)) : value;
  writeFileSync(SAMPLES, `${JSON.stringify(all, rounded)}\n`);
  const figuresOf = (rows: string[]): Figure[] => rows.flatMap((name) => all[name] ?? []);
  const page: string = readFileSync(PAGE, 'utf8').replace(
    TABLE,
    (_, marker: string, rows: string) => `${marker}\n\n${tableOf(figuresOf(rows.split(' ')))}\n`,
  );
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  writeFileSync(CHART, chartOf(figuresOf(Object.keys(all))));
}
