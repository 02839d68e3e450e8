/**
 * The items of a message field, in wire format already. An encoder takes it in the place of a message
 * or an array. Each item starts with one byte, which the encoder replaces with the field's tag.
 */
export class EncodedMessages {
  constructor(
    readonly chunk: DataView,
    readonly start: number,
    readonly end: number,
    readonly length: number,
  ) {}

  /** Where the item that starts at `start` ends. */
  endOfItem(start: number): number {
    let at: number = start + 1;
    let length: number = 0;
    for (let shift: number = 0, byte: number = 0x80; byte >= 0x80; shift += 7) {
      byte = this.chunk.getUint8(at++);
      length |= (byte & 0x7f) << shift;
    }
    return at + length;
  }

  /** Each item alone. */
  separate(): EncodedMessages[] {
    const items: EncodedMessages[] = new Array<EncodedMessages>(this.length);
    for (let index: number = 0, start: number = this.start; index < this.length; index++) {
      const end: number = this.endOfItem(start);
      items[index] = new EncodedMessages(this.chunk, start, end, 1);
      start = end;
    }
    return items;
  }
}
