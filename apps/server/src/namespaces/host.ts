import type { PinlistError } from '@pinlist/protocol';
import type { Namespace } from './namespace';

/** Keeps one namespace going. */
export interface Host {
  /** Throws a refusal while the namespace cannot serve. */
  readonly current: Namespace;
  /** The namespace, if it can serve. */
  readonly running: Namespace | undefined;
  close(reason: PinlistError): Promise<void>;
}

export function hostInMemory(namespace: Namespace): Host {
  return {
    current: namespace,
    running: namespace,
    close: (reason) => Promise.resolve(namespace.stop(reason)),
  };
}
