/** What gRPC puts before each message: a flag, and the length in four bytes. */
const PREFIX_BYTES: number = 5;

/** The objects that grpc-js keeps, which outweigh a tiny message or a tiny piece of one. */
export const enum Overhead {
  MessageBytes = 512,
  PieceBytes = 128,
}

/** Follows the messages in one call's bytes, to tell what memory each of them takes. */
export class Inflow {
  /** The length that the latest message has announced. */
  messageBytes: number = 0;
  private prefixRead: number = 0;
  private bodyRead: number = 0;
  private cost: number = 0;
  private readonly costs: number[] = [];

  /** Whether a message has come, whole or in part, whose cost was not taken. */
  get hasUntaken(): boolean {
    return this.prefixRead > 0 || this.costs.length > 0;
  }

  /** Returns what the chunk adds to the costs. */
  add(chunk: Buffer): number {
    let added: number = 0;
    for (let at: number = 0; at < chunk.length;) {
      const start: number = at;
      const overhead: number = this.prefixRead === 0 ? Overhead.MessageBytes : Overhead.PieceBytes;
      for (; this.prefixRead < PREFIX_BYTES && at < chunk.length; at++) {
        this.messageBytes = this.prefixRead++ === 0 ? 0 : this.messageBytes * 256 + chunk[at];
      }
      const bodyBytes: number = Math.min(this.messageBytes - this.bodyRead, chunk.length - at);
      this.bodyRead += bodyBytes;
      at += bodyBytes;
      added += overhead + at - start;
      this.cost += overhead + at - start;
      if (this.prefixRead === PREFIX_BYTES && this.bodyRead === this.messageBytes) {
        this.costs.push(this.cost);
        this.prefixRead = this.bodyRead = this.cost = 0;
      }
    }
    return added;
  }

  /** Call once for each whole message, in their order. */
  takeCost(): number {
    return this.costs.shift() as number;
  }
}
