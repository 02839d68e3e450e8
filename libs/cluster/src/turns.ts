/** Lets a few tasks run at a time, in the order in which they came. */
export class Turns {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async run(task: () => Promise<void>): Promise<void> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      await task();
    } finally {
      const next: (() => void) | undefined = this.waiting.shift();
      if (next === undefined) this.free++;
      else next();
    }
  }
}
