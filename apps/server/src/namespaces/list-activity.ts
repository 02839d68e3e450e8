import type { Arena } from '@pinlist/arena';
import type { Op, PopRequest, QueueFront } from '@pinlist/protocol';
import { type Heat, HotLists } from './hot-lists';
import { isListName } from './list-name';
import { QueueFronts } from './queue-fronts';

const TICK_MS: number = 1000;
/** One op, picked at random, stands for up to this many of its batch. */
const STRETCH_OPS: number = 128;
/** In one tick, this many Pops are looked at for the queue that they name. After that only the sample is. */
const POPS_PER_TICK: number = 5000;
const MOST_OR_LISTS: number = 100;
const LONGEST_NAME: number = 255;

/** Which lists of one namespace are busy, and which queues are stuck. */
export class ListActivity {
  readonly hotLists: HotLists = new HotLists();
  private readonly fronts: QueueFronts;
  private readonly timer: NodeJS.Timeout = setInterval(() => this.tick(), TICK_MS).unref();
  private cooledAtMs: number = performance.now();
  private popsLeft: number = POPS_PER_TICK;

  constructor(private readonly arena: Arena) {
    this.fronts = new QueueFronts(arena);
  }

  /** Takes note of a request's ops. */
  note(ops: readonly Op[]): void {
    for (let start: number = 0; start < ops.length; start += STRETCH_OPS) {
      const count: number = Math.min(STRETCH_OPS, ops.length - start);
      this.noteSample(ops[start + Math.floor(Math.random() * count)], count);
    }
    if (ops.length > 1) this.findQueues(ops);
  }

  hottest(count: number): Heat[] {
    this.cool();
    return this.hotLists.hottest(count).filter(({ list }) => isListName(this.arena, list));
  }

  oldestFronts(count: number): QueueFront[] {
    return this.fronts.oldest(count, performance.now());
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private noteSample(op: Op, weight: number): void {
    const list: string | undefined = (op.value as { list?: string } | undefined)?.list;
    if (list === undefined || list.length > LONGEST_NAME) return;
    this.hotLists.count(list, weight);
    if (op.case === 'pop') this.notePop(op.value);
    if (op.case === 'updateList' && (op.value.paused === true || (op.value.maxAttempts ?? 0) > 0)) {
      this.fronts.add(list);
    }
  }

  /** The sample would miss a queue that is seldom popped. A run of Pops of one list counts once. */
  private findQueues(ops: readonly Op[]): void {
    let last: string = '';
    for (let index: number = 0; index < ops.length && this.popsLeft > 0; index++) {
      const op: Op = ops[index];
      if (op.case !== 'pop' || (op.value.list === last && op.value.orLists.length === 0)) continue;
      last = op.value.list;
      this.popsLeft -= 1 + op.value.orLists.length;
      this.notePop(op.value);
    }
  }

  private notePop({ list, orLists, end = 'front' }: PopRequest): void {
    this.fronts.notePop(list, end);
    // A Pop with more of them is refused.
    if (orLists.length > MOST_OR_LISTS) return;
    for (const other of orLists) this.fronts.notePop(other, end);
  }

  private tick(): void {
    this.popsLeft = POPS_PER_TICK;
    this.cool();
    this.fronts.look(performance.now());
  }

  private cool(): void {
    const nowMs: number = performance.now();
    this.hotLists.cool(nowMs - this.cooledAtMs);
    this.cooledAtMs = nowMs;
  }
}
