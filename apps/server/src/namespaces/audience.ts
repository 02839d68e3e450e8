import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Arena, ListListener } from '@pinlist/arena';
import { View } from '@pinlist/engine';
import { type PinlistError, refusal, type WatchRequest } from '@pinlist/protocol';
import type { Outlet } from '../calls/call';
import { ServerLimit } from '../config/limits';
import { SharedView, Watcher } from './watcher';

/** How many watchers are served before requests get their turn. */
const enum Slice {
  Watchers = 128,
  Ms = 3,
}

/** All who watch lists of one namespace. */
export class Audience {
  private readonly watchers: Set<Watcher> = new Set();
  /** By list, and then by the view's key. */
  private readonly views: Map<string, Map<string, SharedView>> = new Map();
  /** The watchers whose views may have changed, and who can take a message. */
  private readonly due: Set<Watcher> = new Set();
  private places: number = 0;
  private isServing: boolean = false;

  private readonly notice: ListListener = (list) => {
    if (list === undefined) for (const name of this.views.keys()) this.notice(name);
    const views: Map<string, SharedView> | undefined = this.views.get(list ?? '');
    if (views !== undefined) for (const view of views.values()) view.invalidate();
  };

  constructor(
    private readonly arena: Arena,
    /** Resolves once all that has happened so far may be revealed. */
    private readonly settled: () => Promise<void> | undefined,
  ) {}

  get size(): number {
    return this.watchers.size;
  }

  /** Sends the views and then their changes, until `signal` aborts. Rejects with why it has ended. */
  watch(request: WatchRequest, outlet: Outlet, signal: AbortSignal): Promise<never> {
    const views: View[] = View.allOf(this.arena, request);
    const places: number = views.length * views[0].limit;
    if (this.size === ServerLimit.Watchers || this.places + places > ServerLimit.WatchedPlaces) {
      const limits: string = `${ServerLimit.Watchers} watchers, whose views have ${ServerLimit.WatchedPlaces} places in all`;
      throw refusal('TOO_MANY', `a namespace can have ${limits}`);
    }
    return new Promise((_, reject) => {
      const watcher: Watcher = new Watcher(
        views.map((view) => this.share(view)),
        outlet,
        {
          due: () => this.enqueue(watcher),
          end: (reason) => {
            if (!this.watchers.delete(watcher)) return;
            this.places -= places;
            this.remove(watcher);
            reject(reason);
          },
        },
      );
      this.places += places;
      if (this.watchers.add(watcher).size === 1) this.arena.host.listen(this.notice);
      signal.addEventListener('abort', () => watcher.end(signal.reason as Error));
      this.enqueue(watcher);
    });
  }

  dismissAll(reason: PinlistError): void {
    for (const watcher of this.watchers) watcher.end(reason);
  }

  private share(view: View): SharedView {
    const ofList: Map<string, SharedView> =
      this.views.get(view.list) ?? new Map<string, SharedView>();
    const shared: SharedView = ofList.get(view.key) ?? new SharedView(view);
    this.views.set(view.list, ofList.set(view.key, shared));
    return shared;
  }

  private remove(watcher: Watcher): void {
    this.due.delete(watcher);
    for (const { view, watchers } of watcher.views) {
      if (watchers.size > 0) continue;
      const ofList: Map<string, SharedView> | undefined = this.views.get(view.list);
      if (ofList?.delete(view.key) === true && ofList.size === 0) this.views.delete(view.list);
    }
    if (this.size === 0) this.arena.host.unlisten(this.notice);
  }

  private enqueue(watcher: Watcher): void {
    this.due.add(watcher);
    if (!this.isServing) void this.serve();
  }

  /** It reads between two requests, and sends only once what it has read is durable. */
  private async serve(): Promise<void> {
    this.isServing = true;
    for (await nextTurn(); this.due.size > 0; await nextTurn()) {
      const messages: Map<string, Buffer | undefined> = new Map();
      const slice: [Watcher, Buffer | undefined][] = [];
      const endMs: number = performance.now() + Slice.Ms;
      for (const watcher of this.due) {
        this.due.delete(watcher);
        slice.push([watcher, watcher.read(messages)]);
        if (slice.length === Slice.Watchers || performance.now() > endMs) break;
      }
      try {
        if (slice.some(([, message]) => message !== undefined)) await this.settled();
        for (const [watcher, message] of slice) void watcher.send(message);
      } catch (error: unknown) {
        for (const [watcher] of slice) watcher.end(error as Error);
      }
    }
    this.isServing = false;
  }
}
