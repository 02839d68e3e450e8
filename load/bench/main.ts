import { cpus } from 'node:os';
import type { Row } from './measure';
import { cleanUp } from './processes';
import { TABLE_HEAD, tableRow } from './report';
import { footprint } from './rows/footprint';
import { moveAndPosition } from './rows/order';
import { pushAndPop } from './rows/queue';
import { scaling } from './rows/scaling';
import { recovery, snapshots, syncedPush } from './rows/storage';

const ROWS: Record<string, Row> = {
  order: moveAndPosition,
  queue: pushAndPop,
  synced: syncedPush,
  snapshots,
  recovery,
  scaling,
  footprint,
};

async function main(asked: string[]): Promise<void> {
  const unknown: string | undefined = asked.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown !== undefined) {
    throw new Error(`there is no row ${unknown}; the rows are ${Object.keys(ROWS).join(', ')}`);
  }
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n\n${TABLE_HEAD}`);
  for (const name of asked.length > 0 ? asked : Object.keys(ROWS)) {
    try {
      for (const figure of await ROWS[name]()) console.log(tableRow(figure));
    } finally {
      await cleanUp();
    }
  }
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
});
