import { Injectable } from '@nestjs/common';
import { buffersFull } from '@pinlist/protocol';
import { Gate } from '../access/gate';
import { ServerLimit } from '../limits';
import { Buffers, Holding } from './buffers';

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

  /** Throws a refusal if the sender should stop. */
  receive(holding: Holding, bytes: number, authorization: () => string | undefined): void {
    holding.add(bytes);
    if (holding.bytes <= ServerLimit.SmallBytes) return;
    this.gate.authenticate(authorization());
    if (holding.bytes > this.buffers.room) throw buffersFull();
  }
}
