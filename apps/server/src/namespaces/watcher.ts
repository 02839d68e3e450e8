import type { Sight, View } from '@pinlist/engine';
import type { Change, Init } from '@pinlist/protocol';
import type { Outlet } from '../calls/call';

/** A watcher rests between two looks, so that watching a busy list takes a small share of the time. */
const enum Rest {
  LeastMs = 2,
  /** Several times what a look takes. Timing the look would multiply each pause of the process. */
  MsPerThousandElements = 2,
}

let sightCount: number = 0;

/** A numbered `Sight`. Watchers who go from the same ones to the same ones share a message. */
type Numbered = Sight & { readonly number: number };

/** One view, which is read once after each change, for all its watchers. */
export class SharedView {
  readonly watchers: Set<Watcher> = new Set();
  private sight: Numbered | undefined;

  constructor(readonly view: View) {}

  get current(): Numbered {
    return (this.sight ??= { ...this.view.look(), number: sightCount++ });
  }

  invalidate(): void {
    if (this.sight === undefined) return;
    this.sight = undefined;
    for (const watcher of this.watchers) watcher.notice();
  }
}

export interface WatcherListener {
  /** It wants to `read`. */
  due(): void;
  end(reason: Error): void;
}

/**
 * One Watch. It has one message under way at most, and then goes straight to the newest state. So a
 * slow one gets fewer and larger steps, and holds no more than that message and its last sights.
 */
export class Watcher {
  private seen: readonly Numbered[] | undefined;
  private isBehind: boolean = false;
  /** It is due, sending or resting. */
  private isBusy: boolean = true;
  private hasEnded: boolean = false;

  constructor(
    readonly views: readonly SharedView[],
    private readonly outlet: Outlet,
    private readonly listener: WatcherListener,
  ) {
    for (const { watchers } of views) watchers.add(this);
  }

  /** One of its views may have changed. */
  notice(): void {
    this.isBehind = true;
    if (this.isBusy || this.hasEnded) return;
    this.isBusy = true;
    this.listener.due();
  }

  /** Its next message, if anything has changed. `shared` has those that others have read just now. */
  read(shared: Map<string, Buffer | undefined>): Buffer | undefined {
    const { views, seen, outlet } = this;
    try {
      let bytes: number = 0;
      const sights: Numbered[] = views.map(({ view, current }) => {
        bytes = view.bytesWith(current, bytes);
        return current;
      });
      const key: string = [
        outlet.format,
        ...[...(seen ?? []), ...sights].map(({ number }) => number),
        sights.length,
      ].join();
      if (!shared.has(key)) shared.set(key, this.encode(sights));
      this.seen = sights;
      this.isBehind = false;
      return shared.get(key);
    } catch (error: unknown) {
      this.end(error as Error);
      return undefined;
    }
  }

  /** Call after each `read`. */
  async send(message: Buffer | undefined): Promise<void> {
    if (this.hasEnded) return;
    if (message !== undefined) {
      await this.outlet.send(message).catch((error: unknown) => this.end(error as Error));
    }
    const elements: number = (this.seen ?? []).reduce((sum, { slots }) => sum + slots.length, 0);
    setTimeout(
      () => {
        this.isBusy = false;
        if (this.isBehind) this.notice();
      },
      Math.max(Rest.LeastMs, (elements / 1000) * Rest.MsPerThousandElements),
    );
  }

  end(reason: Error): void {
    this.hasEnded = true;
    for (const { watchers } of this.views) watchers.delete(this);
    this.listener.end(reason);
  }

  private encode(sights: readonly Numbered[]): Buffer | undefined {
    const { seen } = this;
    const changes: Init<Change>[] = this.views.flatMap(({ view }, index) =>
      view.changesSince(seen?.[index], sights[index]),
    );
    if (changes.length === 0) return undefined;
    return this.outlet.encode({ changes, reset: seen === undefined ? true : undefined });
  }
}
