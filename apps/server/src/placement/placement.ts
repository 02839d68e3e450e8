import { setTimeout as sleep } from 'node:timers/promises';
import type { BeforeApplicationShutdown, OnModuleDestroy, OnModuleInit } from '@nestjs/common';
import type { Peer, PeerPipeline } from '@pinlist/cluster';
import type { ClusterNode } from '@pinlist/protocol';
import type { Caller, Headers } from '../calls/call';
import { Stop } from '../config/limits';
import { StartupError } from '../config/settings';

/** One request's need for the owner of its namespace. */
export interface Errand {
  readonly namespace: string;
  readonly call: Caller & Headers;
  /** Whether it may wait for an element. */
  readonly waits?: boolean;
  /** Whether a second run would do no harm. It would not, unless this says so. */
  readonly isRepeatable?: () => boolean;
}

/**
 * Finds the owner for one request, again and again while that is safe:
 *
 *   for (;;) try { return await runAt(search.owner()) } catch (error) { await search.retry(error) }
 */
export interface Search<Remote = Peer | PeerPipeline> {
  /** Throws if there is none now. A request that is to run here must start in the same turn. */
  owner(): 'here' | Remote;
  /** Resolves when it is worth another try, or rejects with what to tell the caller. */
  retry(error: unknown): Promise<void>;
}

/** Where namespaces live: all in this process, or across a cluster. The class is also its injection token. */
export abstract class Placement
  implements OnModuleInit, OnModuleDestroy, BeforeApplicationShutdown
{
  private markDrained!: () => void;
  private stopped: Promise<void> | undefined;

  onModuleInit(): Promise<void> {
    return this.prepare();
  }

  onModuleDestroy(): void {
    const drained: Promise<void> = new Promise((resolve) => (this.markDrained = resolve));
    this.stopped = Promise.race([
      this.stop(drained),
      sleep(Stop.DrainMs + Stop.CloseMs).then(giveUp),
    ]);
    this.stopped.catch(() => undefined);
  }

  /** The transports import this module, so they have drained by now. */
  async beforeApplicationShutdown(): Promise<void> {
    this.markDrained();
    await this.stopped;
  }

  /** `grpc` is the address that this process listens on. */
  abstract start(grpc: string): Promise<void>;
  /** Throws a refusal if a load balancer should send requests elsewhere. */
  abstract requireHealthy(): void;

  abstract names(): Promise<string[]>;
  abstract nodes(): Promise<ClusterNode[]>;
  /** Does nothing if it exists. */
  abstract create(name: string, quota: number): Promise<void>;
  /** Call only where a search has found the namespace here. */
  abstract delete(name: string): Promise<void>;

  /** Where the namespace is served, as far as is known without waiting. */
  abstract placeOf(name: string): 'here' | Peer | undefined;
  abstract search(errand: Errand): Search<Peer>;

  /** Checks the settings and gets hold of the storage, before any port opens. */
  protected abstract prepare(): Promise<void>;
  /** Lets go of the namespaces, once `drained` settles if they have nowhere else to go. */
  protected abstract stop(drained: Promise<unknown>): Promise<void>;
}

function giveUp(): never {
  throw new StartupError('storage did not finish its last writes in time');
}
