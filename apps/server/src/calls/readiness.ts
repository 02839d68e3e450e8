import { EventEmitter } from 'node:events';
import { Injectable } from '@nestjs/common';
import { type PinlistError, refusal } from '@pinlist/protocol';

export type Phase = 'starting' | 'ready' | 'stopping';

/** Whether the server takes requests. It emits each phase as it begins. */
@Injectable()
export class Readiness extends EventEmitter<Record<Phase, []>> {
  private phase: Phase = 'starting';

  constructor() {
    super();
    // Every open stream listens.
    this.setMaxListeners(0);
  }

  set(phase: Phase): void {
    this.phase = phase;
    this.emit(phase);
  }

  require(): void {
    if (this.phase === 'stopping') throw shuttingDown();
    if (this.phase === 'starting') throw refusal('STARTING', 'the server is still starting');
  }
}

export function shuttingDown(): PinlistError {
  return refusal('SHUTTING_DOWN', 'the server is shutting down');
}
