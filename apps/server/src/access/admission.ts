import { Injectable } from '@nestjs/common';
import { buffersFull } from '@pinlist/protocol';
import { Gate } from './gate';
import { Buffers, Holding } from '../calls/buffers';

/** Decides, while a request is still arriving, whether to take more of it. */
@Injectable()
export class Admission {
  constructor(
    private readonly buffers: Buffers,
    private readonly gate: Gate,
  ) {}

  hold(cutOff: () => void): Holding {
    return new Holding(this.buffers, cutOff);
  }

  /** Throws a refusal if the sender should stop. `requestBytes` is of the one that is arriving. */
  check(holding: Holding, requestBytes: number, authorization: () => string | undefined): void {
    if (!holding.isLarge) return;
    this.gate.authenticate(authorization());
    if (requestBytes > this.buffers.room) throw buffersFull();
    if (!holding.mustStop) return;
    holding.cutOff();
    throw buffersFull();
  }
}
