import type { Engine } from '@pinlist/engine';
import {
  type BatchRequest,
  type BatchResponse,
  type PinlistError,
  type PopRequest,
  refusal,
} from '@pinlist/protocol';
import { type Caller, callerGone } from '../calls/call';
import { ServerLimit } from '../config/limits';
import { type Waiter, Waiters } from './waiters';

/** The calls that wait in one namespace, from their arrival to their answer. */
export class WaitingRoom {
  private readonly waiters: Waiters;
  private readonly dismissals: Set<(reason: PinlistError) => void> = new Set();
  private readonly notice = (list: string): void => this.waiters.notice(list);

  constructor(private readonly engine: Engine) {
    this.waiters = new Waiters(engine);
  }

  get size(): number {
    return this.waiters.size;
  }

  /** Whether the batch, which is just a Pop, must wait. Refuses it if there is no place for it. */
  mustWait(batch: BatchRequest, nowMs: number): boolean {
    const pop: PopRequest = popIn(batch);
    return this.engine.arena.atomically(() => {
      if (!this.engine.startWaiting(batch, pop, nowMs)) return false;
      const { size, places } = this.waiters;
      if (size < ServerLimit.Waiters && places + pop.orLists.length < ServerLimit.WaiterPlaces) {
        return true;
      }
      const limits: string = `${ServerLimit.Waiters} waiters, which name ${ServerLimit.WaiterPlaces} lists in all`;
      throw refusal('TOO_MANY', `a namespace can have ${limits}`);
    });
  }

  /** Answers with `run`: when the Pop can take something, or else when its time is up. */
  wait(
    batch: BatchRequest,
    caller: Caller,
    run: (isTimeUp: boolean) => BatchResponse,
  ): Promise<BatchResponse> {
    const { list, orLists, end = 'front', into, waitMs } = popIn(batch);
    const { host } = this.engine.arena;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        clearTimeout(timer);
        this.waiters.remove(waiter);
        this.dismissals.delete(dismiss);
        if (this.size === 0) host.onListChange(undefined);
      };
      const dismiss = (reason: Error): void => {
        leave();
        reject(reason);
      };
      const serve = (isTimeUp: boolean = false): void => {
        if (caller.isGone()) return dismiss(callerGone());
        leave();
        try {
          resolve(run(isTimeUp));
        } catch (error: unknown) {
          dismiss(error as Error);
        }
      };
      const waiter: Waiter = {
        lists: [list, ...orLists],
        end,
        into,
        key: batch.idempotencyKey,
        serve,
      };
      const timer: NodeJS.Timeout = setTimeout(() => serve(true), waitMs);
      this.waiters.add(waiter);
      this.dismissals.add(dismiss);
      host.onListChange(this.notice);
      caller.onGone((reason) => dismiss(reason ?? callerGone()));
    });
  }

  /** Serves all who can be, as of `nowMs`. */
  serveReady(nowMs: number): void {
    if (this.size === 0) return;
    this.engine.startLooking(nowMs);
    this.waiters.serveReady();
  }

  serveRetries(key: string): void {
    this.waiters.serveRetries(key);
  }

  dismissAll(reason: PinlistError): void {
    for (const dismiss of this.dismissals) dismiss(reason);
  }
}

function popIn({ ops }: BatchRequest): PopRequest {
  return ops[0].value as PopRequest;
}
