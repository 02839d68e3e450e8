import { BatchRequest, Op } from '../generated/messages';
import type { Init } from '../schema';
import { Writer } from './writer';

/** The tag of `BatchRequest.ops`. */
const OPS_TAG: number = 10;

/** Encodes a batch op by op, so that a bad op fails alone and each can be cut out again. */
export class BatchWriter {
  private readonly writer: Writer = new Writer();

  get bytes(): number {
    return this.writer.position;
  }

  /** If it throws, nothing was added. */
  add(op: Init<Op>): void {
    const { writer, bytes } = this;
    try {
      const start: number = writer.open(OPS_TAG);
      Op.write(writer, op);
      writer.close(start);
    } catch (error: unknown) {
      writer.position = bytes;
      throw error;
    }
  }

  /** Returns the batch, and starts the next. */
  finish(rest: Init<BatchRequest> = {}): Buffer {
    BatchRequest.write(this.writer, rest);
    const batch: Buffer = this.writer.toBuffer();
    this.writer.reset();
    return batch;
  }
}
