/** A longer timer would overflow, or miss a change of the system's clock. */
const LONGEST_SLEEP_MS: number = 60_000;

/** Rings once, at or before the earliest time that was asked for. */
export class Alarm {
  private timer: NodeJS.Timeout | undefined;
  private atMs: number = Infinity;

  constructor(private readonly ring: () => void) {}

  ringBy(atMs: number): void {
    if (atMs >= this.atMs) return;
    this.cancel();
    this.atMs = atMs;
    const delayMs: number = Math.min(Math.max(0, atMs - Date.now()), LONGEST_SLEEP_MS);
    this.timer = setTimeout(() => {
      this.cancel();
      this.ring();
    }, delayMs);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.atMs = Infinity;
  }
}
