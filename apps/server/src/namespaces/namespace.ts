import type { Arena, Image } from '@pinlist/arena';
import { Engine, type Meter } from '@pinlist/engine';
import type { BackupSource, Journal } from '@pinlist/journal';
import type { BatchRequest, BatchResponse, PinlistError } from '@pinlist/protocol';
import { Alarm } from './alarm';

/** An engine, with the clock, the timer and the journal that it does not have itself. */
export class Namespace implements BackupSource {
  readonly image: Image;
  private readonly engine: Engine;
  private readonly alarm: Alarm = new Alarm(() => void this.maintain());
  /** While it is set, a batch that would change anything gets this error. */
  private writeRefusal: PinlistError | undefined;
  private isStopped: boolean = false;

  constructor(
    readonly name: string,
    readonly arena: Arena,
    readonly journal: Journal | undefined,
  ) {
    this.image = arena.image;
    this.engine = new Engine(arena);
    this.setAlarm();
  }

  /** The answer must wait for `settled`. */
  execute(batch: BatchRequest, meter: Meter): BatchResponse {
    const run = (): BatchResponse => this.engine.execute(batch, Date.now(), meter);
    const response: BatchResponse = this.writeRefusal === undefined ? run() : this.readOnly(run);
    this.setAlarm();
    return response;
  }

  /** Resolves once all that has happened so far may be revealed. Undefined if it may be already. */
  settled(): Promise<void> | undefined {
    return this.journal?.settled();
  }

  refuseWrites(refusal: PinlistError | undefined): void {
    this.writeRefusal = refusal;
    this.alarm.cancel();
    this.setAlarm();
  }

  stop(): void {
    this.isStopped = true;
    this.alarm.cancel();
  }

  private readOnly(run: () => BatchResponse): BatchResponse {
    const { arena } = this;
    return arena.atomically(() => {
      const mark: number = arena.writeMark;
      const response: BatchResponse = run();
      if (arena.writeMark !== mark) throw this.writeRefusal as PinlistError;
      return response;
    });
  }

  private setAlarm(): void {
    if (!this.isStopped && this.writeRefusal === undefined) this.alarm.ringBy(this.engine.dueAtMs);
  }

  /** Each step waits for the journal, so that background work cannot outrun the disk. */
  private async maintain(): Promise<void> {
    this.engine.maintain(Date.now());
    // The journal has told the host of a failure.
    await this.settled()?.catch(() => undefined);
    this.setAlarm();
  }
}
