import type { Arena, Image } from '@pinlist/arena';
import { Engine, type Meter, type Occasion } from '@pinlist/engine';
import type { BackupSource, Journal } from '@pinlist/journal';
import {
  accessOf,
  type BatchRequest,
  type BatchResponse,
  Limit,
  type NamespaceInfo,
  type PinlistError,
  type PopRequest,
  refusal,
} from '@pinlist/protocol';
import type { Buffers } from '../calls/buffers';
import { type Caller, callerGone } from '../calls/call';
import { ServerLimit } from '../config/limits';
import { Alarm } from './alarm';
import { type MemoryBudget, MemoryShare } from './memory-budget';
import { type Waiter, Waiters } from './waiters';
import { withinHeadroom } from './within-headroom';

/** An engine, with the clock, the timers, the waiters and the journal that it does not have itself. */
export class Namespace implements BackupSource {
  readonly image: Image;
  readonly engine: Engine;
  readonly waiters: Waiters = new Waiters((list) => (this.arena.lists.find(list)?.length ?? 0) > 0);
  private readonly alarm: Alarm = new Alarm(() => void this.maintain());
  private readonly dismissals: Set<(reason: PinlistError) => void> = new Set();
  private readonly share: MemoryShare;
  private quota: number;
  private leaseDueAtMs: number = Infinity;
  /** While it is set, a batch that would change anything gets this error. */
  private writeRefusal: PinlistError | undefined;
  private isStopped: boolean = false;

  constructor(
    readonly name: string,
    readonly arena: Arena,
    readonly journal: Journal | undefined,
    budget: MemoryBudget,
    private readonly buffers: Buffers,
  ) {
    this.image = arena.image;
    this.engine = new Engine(arena, (list) => this.waiters.notice(list));
    this.quota = this.engine.quota.value;
    this.share = new MemoryShare(budget, arena);
    this.afterChange();
  }

  get info(): NamespaceInfo {
    return {
      name: this.name,
      maxMemoryBytes: this.quota === Infinity ? undefined : BigInt(this.quota),
      usedBytes: BigInt(this.arena.usedBytes),
      reservedBytes: BigInt(this.arena.reservedBytes),
      liveBytes: BigInt(this.arena.liveBytes),
      error: undefined,
    };
  }

  get takesWrites(): boolean {
    return this.writeRefusal === undefined && this.journal?.headroom?.isFull !== true;
  }

  get allowedBytes(): number {
    this.share.settle(this.quota);
    return Math.min(this.arena.maxBytes, Limit.ArenaBytes);
  }

  setQuota(bytes: number): void {
    if (this.writeRefusal !== undefined) throw this.writeRefusal;
    this.quota = this.engine.quota.value = bytes;
    this.afterChange();
  }

  /** The answer must wait for `settled`. */
  execute(batch: BatchRequest, meter: Meter): BatchResponse {
    this.returnLeases();
    try {
      return this.run(batch, meter);
    } finally {
      this.afterChange();
    }
  }

  /** As `execute`, for a batch that is just a Pop. Undefined if it need not wait. */
  wait(batch: BatchRequest, meter: Meter, caller: Caller): Promise<BatchResponse> | undefined {
    const pop: PopRequest = batch.ops[0].value as PopRequest;
    this.returnLeases();
    if (this.writeRefusal !== undefined) throw this.writeRefusal;
    const waits: boolean = this.arena.atomically(() => {
      if (!this.engine.startWaiting(batch, pop, Date.now())) return false;
      const { size, places } = this.waiters;
      if (size < ServerLimit.Waiters && places + pop.orLists.length < ServerLimit.WaiterPlaces) {
        return true;
      }
      const limits: string = `${ServerLimit.Waiters} waiters, which name ${ServerLimit.WaiterPlaces} lists in all`;
      throw refusal('TOO_MANY', `a namespace can have ${limits}`);
    });
    if (!waits) return undefined;
    this.afterChange();
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        clearTimeout(timer);
        this.waiters.remove(waiter);
        this.dismissals.delete(dismiss);
      };
      const dismiss = (reason: Error): void => {
        leave();
        reject(reason);
      };
      const serve = (): void => {
        if (caller.isGone()) return dismiss(callerGone());
        leave();
        try {
          resolve(this.run(batch, meter));
        } catch (error: unknown) {
          dismiss(error as Error);
        }
      };
      const waiter: Waiter = {
        lists: [pop.list, ...pop.orLists],
        key: batch.idempotencyKey,
        serve,
      };
      const timer: NodeJS.Timeout = setTimeout(() => {
        serve();
        this.afterChange();
      }, pop.waitMs);
      this.waiters.add(waiter);
      this.dismissals.add(dismiss);
      caller.onGone((reason) => dismiss(reason ?? callerGone()));
    });
  }

  /** Resolves once all that has happened so far may be revealed. Undefined if it may be already. */
  settled(): Promise<void> | undefined {
    return this.journal?.settled();
  }

  refuseWrites(refusal: PinlistError | undefined): void {
    this.writeRefusal = refusal;
    this.alarm.cancel();
    this.afterChange();
  }

  /** Answers the waiters, and ends the background work. */
  stop(reason: PinlistError): void {
    this.isStopped = true;
    this.leaseDueAtMs = Infinity;
    this.share.release();
    this.alarm.cancel();
    for (const dismiss of this.dismissals) dismiss(reason);
  }

  private run(batch: BatchRequest, meter: Meter): BatchResponse {
    const { arena, engine, writeRefusal } = this;
    const occasion: Occasion = { nowMs: Date.now(), meter, answerRoom: this.buffers.room };
    this.share.settle(this.quota);
    if (writeRefusal === undefined) {
      const response: BatchResponse = withinHeadroom(this.journal?.headroom, arena, batch.ops, () =>
        engine.execute(batch, occasion),
      );
      const key: string | undefined = batch.idempotencyKey;
      if (key !== undefined && accessOf(batch.ops) !== 'read') this.waiters.serveRetries(key);
      return response;
    }
    return arena.atomically(() => {
      const mark: number = arena.writeMark;
      const response: BatchResponse = engine.execute(batch, occasion);
      if (arena.writeMark !== mark) throw writeRefusal;
      return response;
    });
  }

  private afterChange(): void {
    if (this.isStopped) return;
    this.waiters.serveReady();
    this.share.settle(this.quota);
    const isActive: boolean = this.writeRefusal === undefined;
    this.leaseDueAtMs = isActive ? this.engine.leaseDueAtMs : Infinity;
    if (isActive) this.alarm.ringBy(Math.min(this.leaseDueAtMs, this.engine.tidyDueAtMs));
  }

  /** A timer can be late, so a request first takes a step itself. */
  private returnLeases(): void {
    if (this.leaseDueAtMs === Infinity || Date.now() < this.leaseDueAtMs) return;
    this.engine.returnLeases(Date.now());
    this.afterChange();
  }

  /** Each step waits for the journal, so that background work cannot outrun the disk. */
  private async maintain(): Promise<void> {
    this.returnLeases();
    this.engine.tidy(Date.now());
    // The journal has told the host of a failure.
    await this.settled()?.catch(() => undefined);
    this.afterChange();
  }
}
