import type { Peer } from '@pinlist/cluster';
import type { ClusterNode } from '@pinlist/protocol';
import type { Caller, Headers } from '../dispatch/call';

/** One request, and how to run it wherever its namespace is served. */
export interface Errand<Result> {
  readonly namespace: string;
  readonly call: Caller & Headers;
  /** Whether it is a Pop that may wait for an element. */
  readonly waits: boolean;
  /** Whether a second run would do no harm. */
  isRepeatable(): boolean;
  /** Is called in the same turn in which the namespace was found to be here. */
  here(): Promise<Result>;
  there(peer: Peer): Promise<Result>;
}

/** Where namespaces live: all in this process, or across a cluster. The class is also its injection token. */
export abstract class Topology {
  /** Gets hold of the storage, before any port opens. */
  abstract prepare(): Promise<void>;
  /** `grpc` is the address that this process listens on. */
  abstract start(grpc: string): Promise<void>;
  /** Throws a refusal if a load balancer should send requests elsewhere. */
  abstract requireHealthy(): void;
  /** Lets go of the namespaces, once `drained` settles if they have nowhere else to go. */
  abstract stop(drained: Promise<unknown>): Promise<void>;

  abstract names(): Promise<string[]>;
  abstract nodes(): Promise<ClusterNode[]>;
  /** Does nothing if it exists. */
  abstract create(name: string, quota: number): Promise<void>;
  /** Call only from an errand's `here`. */
  abstract delete(name: string): Promise<void>;

  /** Where the namespace is served, as far as is known without waiting. */
  abstract placeOf(name: string): 'here' | Peer | undefined;
  abstract run<Result>(errand: Errand<Result>): Promise<Result>;
}
