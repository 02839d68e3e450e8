import { setTimeout as sleep } from 'node:timers/promises';
import type { Request } from '../clients/connection';
import { PinlistConnection } from '../clients/pinlist-connection';
import { fillList, pinlistRequests, PUSH } from '../contest';
import {
  alternate,
  CONNECTIONS,
  type Figure,
  microsecondsOf,
  MILLION,
  rateOf,
  times,
  versus,
} from '../measure';
import { startPostgres } from '../postgres';
import { type Pinlist, scratchFolder, startPinlist } from '../processes';

export async function clusterWrites(): Promise<Figure[]> {
  const flags: string[] = ['--database-url', await startPostgres()];
  // The first node keeps the only namespace.
  const servers: Pinlist[] = [
    await startPinlist(flags),
    await startPinlist(flags),
    await startPinlist(['--data-dir', scratchFolder()]),
  ];
  const requests: Request[] = pinlistRequests(MILLION / 2, () => PUSH);
  const [owner, other, single] = await alternate(
    servers.map((server) => {
      const connections: PinlistConnection[] = times(
        CONNECTIONS,
        () => new PinlistConnection(server),
      );
      return () => rateOf(connections, requests);
    }),
  );
  return [
    versus('push at the owner', 'ops/s', 'a single node, synced', [owner, single]),
    versus('push through another node', 'ops/s', 'a single node, synced', [other, single]),
  ];
}

/** From the signal until a write through the surviving node is acknowledged. */
export async function clusterMoves(): Promise<Figure[]> {
  const flags: string[] = ['--database-url', await startPostgres()];
  let owner: Pinlist = await startPinlist(flags);
  await fillList(new PinlistConnection(owner), 'l', MILLION);
  const secondsAfter = (signal: NodeJS.Signals) => async (): Promise<number> => {
    const survivor: Pinlist = await startPinlist(flags);
    // A node that has only just joined evicts nobody. The odd part varies the point in the lease.
    await sleep(2000 + Math.random() * 500);
    const microseconds: number = await microsecondsOf(async () => {
      await owner.process.stop(signal);
      const { ok, status } = await fetch(`http://${survivor.http}/v1/lists/l/rotate`, {
        method: 'POST',
      });
      if (!ok) throw new Error(`the surviving node answered ${status}`);
    });
    owner = survivor;
    return microseconds / MILLION;
  };
  const [killed, drained] = await alternate([secondsAfter('SIGKILL'), secondsAfter('SIGTERM')], 3);
  return [
    { work: '1M elements are served again after kill -9 of their owner', unit: 's', ours: killed },
    { work: '1M elements are served again after SIGTERM', unit: 's', ours: drained },
  ];
}
