import { useLayoutEffect, useState } from 'preact/hooks';

/** A value that lives outside the components, which are drawn again when it changes. */
export class Store<Value> {
  private readonly listeners: Set<(value: Value) => void> = new Set();

  constructor(private value: Value) {}

  get(): Value {
    return this.value;
  }

  set(value: Value): void {
    this.value = value;
    for (const listener of this.listeners) listener(value);
  }

  /** Returns the function that stops it. */
  listen(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useStore<Value>(store: Store<Value>): Value {
  const [, redraw] = useState(store.get());
  useLayoutEffect(() => store.listen(redraw), [store]);
  return store.get();
}
