import { Peer } from '@pinlist/cluster';
import { PinlistError } from '@pinlist/protocol';
import { FORWARDED } from './forwarding';
import type { Errand, Search } from './placement';
import type { Router } from './router';

/** How long a request waits for an owner, beyond the lease of a dead one. */
const PATIENCE_MS: number = 4000;
/** After these, the request has not run. */
const UNTOUCHED: readonly string[] = ['NO_OWNER', 'STARTING', 'SHUTTING_DOWN'];
/** These turn one try away before its key is looked up, so they say nothing of an earlier one. */
const TURNED_AWAY: readonly string[] = [
  'STORAGE_FAILED',
  'TOO_MANY',
  'UNAUTHENTICATED',
  'PERMISSION_DENIED',
];

const NO_PLACE: Error = new Error('no owner is known that this node may send the request to');

/** Sees a request through a change of owner, where that is safe. */
export class ClusterSearch implements Search<Peer> {
  private failure: PinlistError | undefined;
  private triedAtMs: number = 0;
  private giveUpAtMs: number | undefined;

  constructor(
    private readonly router: Router,
    private readonly errand: Errand,
  ) {}

  owner(): 'here' | Peer {
    const { namespace } = this.errand;
    const place: 'here' | Peer | undefined = this.router.placeOf(namespace);
    this.triedAtMs = performance.now();
    if (place === 'here') return place;
    if (place === undefined || this.isForwarded) throw NO_PLACE;
    place.requireConnection(namespace);
    return place;
  }

  async retry(error: unknown): Promise<void> {
    const { router } = this;
    const { namespace, call, waits = false } = this.errand;
    if (error !== NO_PLACE) this.requireRetryable(error);
    // A call that has waited long for an element starts afresh.
    if (
      this.giveUpAtMs === undefined ||
      (waits && performance.now() - this.triedAtMs > PATIENCE_MS)
    ) {
      this.giveUpAtMs = performance.now() + router.leaseMs + PATIENCE_MS;
    }
    const obstacle: PinlistError = await router.lookAgain(namespace);
    if (obstacle.reason !== 'NO_OWNER' && !this.isInDoubt) throw obstacle;
    // The node that forwarded it looks for the owner itself, so a request makes one hop at most.
    const isElsewhere: boolean = this.isForwarded && router.placeOf(namespace) instanceof Peer;
    if (isElsewhere || router.isStopped || call.isGone() || performance.now() > this.giveUpAtMs) {
      throw this.failure ?? obstacle;
    }
  }

  private get isForwarded(): boolean {
    return this.errand.call.header(FORWARDED) !== undefined;
  }

  private get isInDoubt(): boolean {
    return this.failure?.reason === 'OUTCOME_UNKNOWN';
  }

  private requireRetryable(error: unknown): void {
    if (!(error instanceof PinlistError)) throw error;
    // Once a write is in doubt, no later refusal may say that it has not run.
    const failure: PinlistError = this.isInDoubt ? (this.failure as PinlistError) : error;
    this.failure = failure;
    if (UNTOUCHED.includes(error.reason)) return;
    if (error.reason === 'OUTCOME_UNKNOWN' && this.errand.isRepeatable?.() === true) return;
    throw TURNED_AWAY.includes(error.reason) ? failure : error;
  }
}
