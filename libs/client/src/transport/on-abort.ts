const listenersOf: WeakMap<AbortSignal, Set<() => void>> = new WeakMap();

function notify(this: AbortSignal): void {
  for (const listener of listenersOf.get(this) ?? []) listener();
}

/** All calls share one real listener, as Node warns of a signal with over ten. Returns the undo. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners: Set<() => void> = listenersOf.get(signal) ?? new Set();
  if (listeners.size === 0) signal.addEventListener('abort', notify);
  listenersOf.set(signal, listeners.add(listener));
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) signal.removeEventListener('abort', notify);
  };
}
