import { type Frame, frameAt, Head, type Kind, payloadLengthIn, Preamble, saltIn } from './frames';

/** Reads a file of frames from chunks of any size. It holds one frame and one chunk at a time. */
export class FrameReader {
  /** Where the next frame starts. */
  offset: number = 0;
  salt: number = 0;
  /** The bytes from `offset` on that have arrived. */
  private held: Buffer = Buffer.alloc(0);
  private readonly source: AsyncIterator<Buffer>;

  constructor(
    private readonly file: string,
    chunks: AsyncIterable<Buffer>,
  ) {
    this.source = chunks[Symbol.asyncIterator]();
  }

  /** Call first. */
  async readPreamble(): Promise<void> {
    await this.has(Preamble.Bytes);
    this.salt = saltIn(this.file, this.held);
    this.skip(Preamble.Bytes);
  }

  /** Undefined, and the reader stays where it is, unless a sound frame starts here. */
  async next(): Promise<Frame | undefined> {
    let frame: Frame | undefined = frameAt(this.held, 0, this.salt);
    if (frame === undefined && !(await this.isCutShort())) frame = frameAt(this.held, 0, this.salt);
    if (frame !== undefined) this.skip(Head.Bytes + frame.payload.length);
    return frame;
  }

  /** Whether the file ends before the frame that starts here does. */
  async isCutShort(): Promise<boolean> {
    if (!(await this.has(Head.Bytes))) return true;
    return !(await this.has(Head.Bytes + (this.payloadLengthAt(0) ?? 0)));
  }

  async isAtEnd(): Promise<boolean> {
    return !(await this.has(1));
  }

  /** Passes over everything up to the next sound frame of that kind, and reads it; or to the end. */
  async find(kind: Kind): Promise<Frame | undefined> {
    while (await this.has(Head.Bytes)) {
      if (!this.skipToHead(kind)) continue;
      const frame: Frame | undefined = await this.next();
      if (frame !== undefined) return frame;
      this.skip(1);
    }
    this.skip(this.held.length);
    return undefined;
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }

  /** If no sound head is held, it keeps only the bytes that could be the start of one. */
  private skipToHead(kind: Kind): boolean {
    const start: Buffer = Buffer.from([kind, 0, 0, 0]);
    let at: number = this.held.indexOf(start);
    while (at >= 0 && this.payloadLengthAt(at) === undefined) at = this.held.indexOf(start, at + 1);
    this.skip(at >= 0 ? at : this.held.length - Head.Bytes + 1);
    return at >= 0;
  }

  private payloadLengthAt(at: number): number | undefined {
    return payloadLengthIn(this.held.subarray(at, at + Head.Bytes), this.salt);
  }

  /** Reads on until that many bytes are held. False if the file ends first. */
  private async has(count: number): Promise<boolean> {
    const parts: Buffer[] = this.held.length > 0 ? [this.held] : [];
    let { length } = this.held;
    while (length < count) {
      const next: IteratorResult<Buffer> = await this.source.next();
      if (next.done === true) break;
      parts.push(next.value);
      length += next.value.length;
    }
    this.held = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    return length >= count;
  }

  private skip(count: number): void {
    this.held = this.held.subarray(count);
    this.offset += count;
  }
}
