/** Takes exact numbers of bytes from chunks of any size. */
export class ByteReader {
  offset: number = 0;
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** Fewer only at the end. */
  async take(count: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let missing: number = count; missing > 0;) {
      if (this.rest.length === 0) {
        const next: IteratorResult<Buffer> = await this.chunks.next();
        if (next.done === true) break;
        this.rest = next.value;
      }
      const part: Buffer = this.rest.subarray(0, missing);
      this.rest = this.rest.subarray(part.length);
      this.offset += part.length;
      missing -= part.length;
      parts.push(part);
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }
}
