import type { PinlistError } from '@pinlist/protocol';
import type { Namespace } from './namespace';

/** Keeps one namespace going. */
export interface Host {
  /** Throws a refusal while the namespace cannot serve. */
  readonly current: Namespace;
  close(reason: PinlistError): Promise<void>;
}

export function hostInMemory(namespace: Namespace): Host {
  return { current: namespace, close: () => Promise.resolve(namespace.stop()) };
}
