import type { RequeueOptions } from '../elements';
import type { Sender } from '../transport/sender';
import type { Lease } from './lease';
import type { Settings } from './settings';

/* The ops that end a claim. Each names its version, so that it cannot end another worker's. */

/** @internal The job returns after `leaseMs`. */
export function shorten(sender: Sender, lease: Lease, leaseMs: number): Promise<void> {
  return sender.send(
    'renew',
    () => ({ handle: lease.handle, ifVersion: lease.version, leaseMs, omitValues: true }),
    () => undefined,
    lease.settings.callOptions,
  );
}

/** @internal */
export function requeue(sender: Sender, lease: Lease, how: RequeueOptions): Promise<void> {
  return sender.send(
    'requeue',
    () => ({ ...how, handle: lease.handle, ifVersion: lease.version }),
    () => undefined,
    lease.settings.callOptions,
  );
}

/** @internal With `freeKey` the sender must be atomic, so that only what it removes is deleted. */
export function removeJobs(
  sender: Sender,
  { into, freeKey, callOptions }: Settings,
  leases: readonly Lease[],
): Promise<void> {
  const removal: Promise<void> = sender.send(
    'remove',
    () => ({
      list: into,
      elements: leases.map(({ handle, version }) => ({ handle, ifVersion: version })),
      omitValues: true,
    }),
    () => undefined,
    callOptions,
  );
  for (const { handle, element } of freeKey ? leases : []) {
    if (element.key === undefined) continue;
    void sender.send(
      'deleteElement',
      () => ({ element: { handle }, omitValues: true }),
      () => undefined,
      callOptions,
    );
  }
  return removal;
}
