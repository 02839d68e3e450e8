import type { ListListener } from '@pinlist/arena';
import type { Engine } from '@pinlist/engine';
import {
  type BatchRequest,
  type BatchResponse,
  type PinlistError,
  refusal,
  type WaitingOp,
} from '@pinlist/protocol';
import { type Caller, callerGone } from '../calls/call';
import { ServerLimit } from '../config/limits';
import { type Waiter, Waiters } from './waiters';

/** The calls that wait in one namespace, from their arrival to their answer. */
export class WaitingRoom {
  private readonly waiters: Waiters;
  private readonly dismissals: Set<(reason: PinlistError) => void> = new Set();
  private readonly notice: ListListener = (list) => list !== undefined && this.waiters.notice(list);

  constructor(private readonly engine: Engine) {
    this.waiters = new Waiters(engine);
  }

  get size(): number {
    return this.waiters.size;
  }

  /** Whether the batch, which is just one op, must wait. Refuses it if there is no place for it. */
  mustWait(batch: BatchRequest, nowMs: number): boolean {
    const op: WaitingOp = batch.ops[0] as WaitingOp;
    return this.engine.arena.atomically(() => {
      if (!this.engine.startWaiting(batch, op, nowMs)) return false;
      const { size, places } = this.waiters;
      if (
        size < ServerLimit.Waiters &&
        places + this.wishOf(op).lists.length <= ServerLimit.WaiterPlaces
      ) {
        return true;
      }
      const limits: string = `${ServerLimit.Waiters} waiters, which name ${ServerLimit.WaiterPlaces} lists in all`;
      throw refusal('TOO_MANY', `a namespace can have ${limits}`);
    });
  }

  /** Answers with `run`: when the op can have an element, or else when its time is up. */
  wait(
    batch: BatchRequest,
    caller: Caller,
    run: (isTimeUp: boolean) => BatchResponse,
  ): Promise<BatchResponse> {
    const op: WaitingOp = batch.ops[0] as WaitingOp;
    const countCursorWait = (change: 1 | -1): void => {
      if (op.case === 'readCursor') this.engine.countCursorWait(op.value.cursor, change);
    };
    const { host } = this.engine.arena;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        clearTimeout(timer);
        this.waiters.remove(waiter);
        if (this.dismissals.delete(dismiss)) countCursorWait(-1);
        if (this.size === 0) host.unlisten(this.notice);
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
      const waiter: Waiter = { ...this.wishOf(op), key: batch.idempotencyKey, serve };
      const timer: NodeJS.Timeout = setTimeout(() => serve(true), op.value.waitMs);
      this.waiters.add(waiter);
      this.dismissals.add(dismiss);
      countCursorWait(1);
      host.listen(this.notice);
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

  private wishOf({ case: name, value }: WaitingOp): Omit<Waiter, 'key' | 'serve'> {
    const { engine } = this;
    if (name === 'pop') {
      return { lists: [value.list, ...value.orLists], end: value.end, into: value.into };
    }
    return {
      lists: [engine.arena.cursor(value.cursor).list],
      canRead: () => engine.canRead(value),
    };
  }
}
