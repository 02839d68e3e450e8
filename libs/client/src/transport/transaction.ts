import {
  BatchWriter,
  type Init,
  invalid,
  type Op,
  type OpName,
  type PinlistError,
  type RequestOf,
  type ResponseOf,
} from '@pinlist/protocol';
import type { Entry } from './batch';
import type { Batcher } from './batcher';
import type { HeldJobs } from './held-jobs';
import { asRefusal, type Sender, type SendOptions } from './sender';

/** @internal Collects the ops of one atomic batch. If any is bad, none is sent. */
export class Transaction implements Sender {
  readonly isAtomic: boolean = true;
  readonly held: HeldJobs;
  private readonly writer: BatchWriter = new BatchWriter();
  private readonly entries: Entry[] = [];
  private readonly results: Promise<unknown>[] = [];
  private fault: PinlistError | undefined;
  private isOver: boolean = false;

  constructor(
    private readonly batcher: Batcher,
    private readonly options: SendOptions | undefined,
  ) {
    this.held = batcher.held;
  }

  send<Name extends OpName, Value>(
    name: Name,
    request: () => Init<RequestOf<Name>>,
    read: (response: ResponseOf<Name>) => Value,
  ): Promise<Value> {
    if (this.isOver) return Promise.reject(invalid('the atomic batch has been sent already'));
    const result: Promise<Value> = new Promise((resolve, reject) => {
      try {
        this.writer.add({ case: name, value: request() } as Init<Op>);
      } catch (error: unknown) {
        this.fault ??= asRefusal(error);
      }
      this.entries.push({ read, resolve, reject, options: this.options, end: this.writer.bytes });
    });
    this.results.push(result);
    return result;
  }

  /** With a `fault`, it is dropped. Settles after all the ops. */
  async finish(fault: unknown = this.fault): Promise<void> {
    this.isOver = true;
    if (fault === undefined) {
      this.batcher.sendAtomic(this.writer.finish(), this.entries, this.options);
    } else for (const { reject } of this.entries) reject(fault);
    await Promise.all(this.results);
  }
}
