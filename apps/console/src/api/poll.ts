import { useState } from 'preact/hooks';
import { Store, useStore } from '../store';
import { useRepeat } from './repeat';

const POLL_MS: number = 2000;

const refreshes: Store<number> = new Store(0);

/** Has every poll ask again at once, as after an edit. */
export function refresh(): void {
  refreshes.set(refreshes.get() + 1);
}

export interface Polled<Data> {
  /** The latest answer. It stays through an error, and until the answer to new inputs has come. */
  readonly data?: Data;
  readonly error?: Error;
}

export function usePoll<Data>(
  load: () => Promise<Data>,
  inputs: unknown[],
  pauseMs: number = POLL_MS,
): Polled<Data> {
  const [polled, setPolled] = useState<Polled<Data>>({});
  const step = async (stopped: AbortSignal): Promise<void> => {
    const news: Polled<Data> = await load().then(
      (data) => ({ data, error: undefined }),
      (error: unknown) => ({ error: error as Error }),
    );
    if (!stopped.aborted) setPolled((earlier) => ({ ...earlier, ...news }));
  };
  useRepeat(step, pauseMs, [useStore(refreshes), ...inputs]);
  return polled;
}
