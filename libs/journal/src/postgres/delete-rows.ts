import type { Database } from './database';

const enum Step {
  Rows = 10_000,
  Bytes = 64 * 1024 * 1024,
}

/** Deletes from a table of `data` in steps, as gigabytes would outlast a statement's timeout. */
export async function deleteRows(
  database: Database,
  table: string,
  condition: string,
  values: readonly unknown[],
): Promise<void> {
  const step: string = `
    WITH found AS (
      SELECT ctid, sum(length(data)) OVER (ROWS UNBOUNDED PRECEDING) - length(data) AS before
      FROM ${table} WHERE ${condition} LIMIT ${Step.Rows}
    ), deleted AS (
      DELETE FROM ${table} WHERE ctid = ANY (ARRAY(SELECT ctid FROM found WHERE before < ${Step.Bytes}))
    )
    SELECT FROM found HAVING count(*) = ${Step.Rows} OR max(before) >= ${Step.Bytes}`;
  while ((await database.query(step, [...values])).length > 0);
}
