import { useEffect } from 'preact/hooks';
import { Store, useStore } from '../store';

const isVisible: Store<boolean> = new Store(!document.hidden);
document.addEventListener('visibilitychange', () => isVisible.set(!document.hidden));

/**
 * Runs `step` again and again, with a pause after each run, and starts anew when an input changes.
 * A hidden tab rests: a browser has only six connections to a server, and a Watch holds one.
 */
export function useRepeat(
  step: (stopped: AbortSignal) => Promise<void>,
  pauseMs: number,
  inputs: unknown[],
): void {
  const isActive: boolean = useStore(isVisible);
  useEffect(() => {
    if (!isActive) return;
    const stop: AbortController = new AbortController();
    void (async () => {
      while (!stop.signal.aborted) {
        await step(stop.signal);
        await new Promise((resolve) => setTimeout(resolve, pauseMs));
      }
    })();
    return () => stop.abort();
  }, [isActive, ...inputs]);
}
