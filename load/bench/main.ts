import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Figure, Row } from './measure';
import { cleanUp } from './processes';
import { publish } from './publish';
import { tableOf } from './report';
import { client } from './rows/client';
import { clusterMoves, clusterWrites } from './rows/cluster';
import { bytesPerElement, footprint } from './rows/footprint';
import { cachePut, claimAndAcknowledge } from './rows/jobs';
import { layouts } from './rows/layouts';
import { library } from './rows/library';
import { joinLists, moveAndPosition, removeFromMiddle } from './rows/order';
import { pages } from './rows/pages';
import { pushAndPop } from './rows/queue';
import { scaling } from './rows/scaling';
import { singleCalls } from './rows/single-calls';
import { soak } from './rows/soak';
import { stalls } from './rows/stalls';
import { recovery, snapshots, syncedPush } from './rows/storage';
import { tables } from './rows/tables';
import { telemetry } from './rows/telemetry';
import { threads } from './rows/threads';
import { dueAtOnce, timerMemory } from './rows/timers';
import { watch } from './rows/watch';
import { worker } from './rows/worker';
import { watchSteal } from './steal';

const ROWS: Record<string, Row> = {
  order: () => moveAndPosition(1),
  remove: removeFromMiddle,
  join: joinLists,
  queue: pushAndPop,
  synced: syncedPush,
  tables,
  pages,
  claims: claimAndAcknowledge,
  cache: cachePut,
  timers: timerMemory,
  due: dueAtOnce,
  bytes: bytesPerElement,
  calls: singleCalls,
  client,
  worker,
  watch,
  library,
  threads,
  layouts,
  telemetry,
  stalls,
  snapshots,
  recovery,
  cluster: clusterWrites,
  failover: clusterMoves,
  large: () => moveAndPosition(10),
  scaling,
  footprint,
  soak,
};

/** A row that takes longer has met a fault, in pinlist or in its peer. */
const ROW_MINUTES: number = 5;
const SOAK_MINUTES: number = 15;

async function runBounded(name: string): Promise<Figure[]> {
  const minutes: number = name === 'soak' ? SOAK_MINUTES : ROW_MINUTES;
  const overdue: Promise<never> = sleep(minutes * 60_000, undefined, { ref: false }).then(() => {
    throw new Error(`the row ${name} has not ended in ${minutes} minutes`);
  });
  return Promise.race([ROWS[name](), overdue]).finally(cleanUp);
}

async function main(args: string[]): Promise<void> {
  const asked: string[] = args.filter((arg) => arg !== '--publish');
  const unknown: string | undefined = asked.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown !== undefined) {
    throw new Error(`there is no row ${unknown}; the rows are ${Object.keys(ROWS).join(', ')}`);
  }
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  for (const name of asked.length > 0 ? asked : Object.keys(ROWS)) {
    const stolenPercent: () => number = watchSteal();
    const figures: Figure[] = await runBounded(name);
    console.log(`\n${name}, with ${stolenPercent()}% of the CPU time stolen\n${tableOf(figures)}`);
    if (args.includes('--publish')) await publish(name, figures);
  }
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`error: ${(error as Error).message}`);
  // A row that is overdue may still wait for something.
  process.exit(1);
});
