import type { Arena } from '@pinlist/arena';
import type { DeadList, Op, PopRequest, QueueFront } from '@pinlist/protocol';
import { deadListsOf } from './dead-lists';
import { type Heat, HotLists } from './hot-lists';
import { isListName } from './list-name';
import { QueueFronts } from './queue-fronts';

/** How many of the busiest lists are named, and how many of the oldest queues. */
export const SHOWN_LISTS: number = 20;
const TICK_MS: number = 1000;
/** In one tick, batches are counted op by op until this many have been. */
const EXACT_OPS_PER_TICK: number = 5000;
/** After that one op, picked at random, stands for up to this many of its batch. */
const STRETCH_OPS: number = 128;
/** In one tick, this many of the Pops that the sample has missed are looked at for their queue. */
const POPS_PER_TICK: number = 5000;
const LONGEST_NAME: number = 255;

/** Which lists of one namespace are busy, and which queues are stuck. */
export class ListActivity {
  readonly hotLists: HotLists = new HotLists();
  /** What `oldestFronts` last answered, which was at most a tick ago. */
  recentFronts: QueueFront[] = [];
  private readonly fronts: QueueFronts;
  private readonly timer: NodeJS.Timeout = setInterval(() => this.tick(), TICK_MS).unref();
  private cooledAtMs: number = performance.now();
  private exactOpsLeft: number = EXACT_OPS_PER_TICK;
  private popsLeft: number = POPS_PER_TICK;

  constructor(private readonly arena: Arena) {
    this.fronts = new QueueFronts(arena);
  }

  /** Takes note of a request's ops. Unless a Pop was among them, they need not all be looked at. */
  note(ops: readonly Op[], hasPops: boolean): void {
    if (ops.length <= this.exactOpsLeft) {
      this.exactOpsLeft -= ops.length;
      for (const op of ops) this.noteOp(op, 1);
      return;
    }
    for (let start: number = 0; start < ops.length; start += STRETCH_OPS) {
      const count: number = Math.min(STRETCH_OPS, ops.length - start);
      this.noteOp(ops[start + Math.floor(Math.random() * count)], count);
    }
    if (hasPops && ops.length > 1) this.findQueues(ops);
  }

  hottest(): Heat[] {
    this.cool();
    return this.hotLists.hottest(SHOWN_LISTS).filter(({ list }) => isListName(this.arena, list));
  }

  oldestFronts(): QueueFront[] {
    this.recentFronts = this.fronts.oldest(SHOWN_LISTS, performance.now());
    return this.recentFronts;
  }

  longestDeadLists(): DeadList[] {
    return deadListsOf(this.arena, this.fronts.names).slice(0, SHOWN_LISTS);
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private noteOp(op: Op, weight: number): void {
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
    if (!this.fronts.notePop(list, end)) return;
    // A bad name is costly to find, so the first one ends this, as it ends the Pop.
    for (const other of orLists) if (!this.fronts.notePop(other, end)) return;
  }

  private tick(): void {
    this.exactOpsLeft = EXACT_OPS_PER_TICK;
    this.popsLeft = POPS_PER_TICK;
    this.cool();
    this.oldestFronts();
  }

  private cool(): void {
    const nowMs: number = performance.now();
    this.hotLists.cool(nowMs - this.cooledAtMs);
    this.cooledAtMs = nowMs;
  }
}
