import type { Engine, Meter } from '@pinlist/engine';
import type { BatchRequest, BatchResponse } from '@pinlist/protocol';
import { Alarm } from './alarm';

/** An engine, with the clock and the timer that it does not have itself. */
export class Namespace {
  private readonly alarm: Alarm = new Alarm(() => this.maintain());

  constructor(private readonly engine: Engine) {}

  execute(batch: BatchRequest, meter: Meter): BatchResponse {
    const response: BatchResponse = this.engine.execute(batch, Date.now(), meter);
    this.alarm.ringBy(this.engine.dueAtMs);
    return response;
  }

  private maintain(): void {
    this.engine.maintain(Date.now());
    this.alarm.ringBy(this.engine.dueAtMs);
  }
}
