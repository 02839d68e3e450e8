import type { Arena, Image } from '@pinlist/arena';
import { Engine, type Meter, type RunOptions } from '@pinlist/engine';
import type { BackupSource, Headroom, Journal } from '@pinlist/journal';
import {
  accessOf,
  type BatchRequest,
  type BatchResponse,
  Limit,
  type NamespaceInfo,
  type PinlistError,
} from '@pinlist/protocol';
import type { Buffers } from '../calls/buffers';
import type { Caller } from '../calls/call';
import type { Ledger } from '../telemetry/ledger';
import type { Log } from '../telemetry/log';
import { Audience } from './audience';
import { Clock } from './clock';
import { ListActivity } from './list-activity';
import { type MemoryBudget, MemoryShare } from './memory-budget';
import { type Chores, Sweeper } from './sweeper';
import { WaitingRoom } from './waiting-room';
import { withinHeadroom, withoutWrites } from './write-guards';

/** An engine, with the clock, the timers, the waiters and the journal that it does not have itself. */
export class Namespace implements BackupSource {
  readonly image: Image;
  readonly engine: Engine;
  readonly waiting: WaitingRoom;
  readonly audience: Audience;
  readonly activity: ListActivity;
  private readonly clock: Clock;
  private readonly sweeper: Sweeper;
  private readonly share: MemoryShare;
  private quota: number;
  /** The instant of the request or the step that is running. The waiters that it feeds share it. */
  private nowMs: number;
  private dueAtMs: number = Infinity;
  /** While it is set, a batch that would change anything gets this error. */
  private writeRefusal: PinlistError | undefined;
  private isStopped: boolean = false;

  constructor(
    readonly name: string,
    readonly arena: Arena,
    readonly journal: Journal | undefined,
    budget: MemoryBudget,
    private readonly buffers: Buffers,
    readonly ledger: Ledger,
    private readonly log: Pick<Log, 'error'>,
  ) {
    this.image = arena.image;
    this.engine = new Engine(arena);
    this.waiting = new WaitingRoom(this.engine);
    this.audience = new Audience(arena, () => this.settled());
    this.activity = new ListActivity(arena);
    this.clock = new Clock(this.engine);
    this.sweeper = new Sweeper(this.chores());
    this.quota = this.engine.quota.value;
    this.share = new MemoryShare(budget, arena);
    this.nowMs = this.clock.nowMs;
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
    this.catchUp();
    try {
      return this.run(batch, meter);
    } finally {
      this.afterChange();
    }
  }

  /** As `execute`, for a batch that is just one op that may wait. */
  executeOrWait(
    batch: BatchRequest,
    meter: Meter,
    caller: Caller,
  ): BatchResponse | Promise<BatchResponse> {
    this.catchUp();
    if (this.writeRefusal !== undefined) throw this.writeRefusal;
    try {
      if (!this.waiting.mustWait(batch, this.nowMs)) return this.run(batch, meter);
      return this.waiting.wait(batch, caller, (isTimeUp) =>
        isTimeUp ? this.execute(batch, meter) : this.run(batch, meter),
      );
    } finally {
      this.afterChange();
    }
  }

  /** Resolves once all that has happened so far may be revealed. Undefined if it may be already. */
  settled(): Promise<void> | undefined {
    return this.journal?.settled();
  }

  refuseWrites(refusal: PinlistError | undefined): void {
    this.writeRefusal = refusal;
    this.afterChange();
  }

  /** Answers the waiters and the watchers, and ends the background work. */
  stop(reason: PinlistError): void {
    this.isStopped = true;
    this.dueAtMs = Infinity;
    this.share.release();
    this.sweeper.cancel();
    this.activity.stop();
    this.waiting.dismissAll(reason);
    this.audience.dismissAll(reason);
  }

  private get isActive(): boolean {
    return !this.isStopped && this.writeRefusal === undefined;
  }

  private run(batch: BatchRequest, meter: Meter): BatchResponse {
    const { arena, engine, writeRefusal } = this;
    const options: RunOptions = { nowMs: this.nowMs, meter, answerRoom: this.buffers.room };
    const headroom: Headroom | undefined = this.journal?.headroom;
    this.share.settle(this.quota);
    if (writeRefusal !== undefined) {
      return withoutWrites(writeRefusal, arena, () => engine.execute(batch, options));
    }
    const response: BatchResponse =
      headroom?.isTight === true
        ? withinHeadroom(headroom, arena, batch.ops, () => engine.execute(batch, options))
        : engine.execute(batch, options);
    const key: string | undefined = batch.idempotencyKey;
    if (key !== undefined && accessOf(batch.ops) !== 'read') this.waiting.serveRetries(key);
    return response;
  }

  /** Reads the clock. The sweeper can be late, so a request first takes a step of due work itself. */
  private catchUp(): void {
    this.nowMs = this.clock.nowMs;
    if (this.nowMs < this.dueAtMs) return;
    this.sweeper.attempt(() => {
      this.engine.handleDue(this.nowMs);
      this.afterChange();
    });
  }

  private afterChange(): void {
    this.dueAtMs = Infinity;
    if (this.isStopped) return;
    if (this.isActive) {
      this.waiting.serveReady(this.nowMs);
      this.clock.storeSkew();
      this.dueAtMs = this.engine.dueAtMs;
    }
    this.share.settle(this.quota);
    this.sweeper.plan();
  }

  private chores(): Chores {
    return {
      dueInMs: () => {
        if (this.isActive && this.arena.hasGarbage) return 0;
        return this.dueAtMs === Infinity ? Infinity : this.dueAtMs - this.clock.nowMs;
      },
      step: () => {
        // Due work comes first, so that garbage that cannot be freed does not stop it for good.
        this.catchUp();
        this.engine.reclaim();
      },
      afterSteps: () => {
        this.afterChange();
        // The journal has told the host of a failure.
        return this.settled()?.catch(() => undefined);
      },
      failed: (error, pauseMs) => {
        // The failure may have come before the next deadline was noted.
        if (this.isActive) this.dueAtMs = this.nowMs;
        this.log.error(
          { namespace: this.name, err: error },
          `background work failed unexpectedly, and pauses for ${pauseMs / 1000} s`,
        );
      },
    };
  }
}
