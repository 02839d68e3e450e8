import { Arena, type ArenaOptions } from '@pinlist/arena';
import { BatchRequest, BatchResponse, fromJson, toJson } from '@pinlist/protocol';
import { Engine, type Meter } from '..';

const NO_METER: Meter = {
  start: () => undefined,
  finish: () => undefined,
  finishMany: () => undefined,
};

/** An engine that speaks JSON, under a clock that the test sets. */
export class Harness {
  nowMs = 1_000_000;
  readonly arena: Arena;
  readonly engine: Engine;

  /** `stored` is a snapshot's pieces and the patches since. */
  constructor(options: ArenaOptions = {}, stored: Uint8Array[] = []) {
    this.arena = new Arena({ seed: [1, 2, 3, 4], ...options });
    for (const patch of stored) this.arena.image.apply(patch);
    if (stored.length > 0) this.arena.image.finishLoading();
    this.engine = new Engine(this.arena);
  }

  execute(request: object) {
    return this.engine.execute(fromJson(BatchRequest, request), {
      nowMs: this.nowMs,
      meter: NO_METER,
      answerRoom: Infinity,
    });
  }

  batch(ops: object[], options = {}): any[] {
    return toJson(BatchResponse, this.execute({ ops, ...options })).results as object[];
  }

  /** The op's answer, or its error. */
  run(name: string, request: object) {
    const [result] = this.batch([{ [name]: request }]);
    return result.error ?? result[name];
  }

  spell(list: string) {
    return this.run('range', { list })
      .elements.map(({ value }: any) => value)
      .join('');
  }

  pass(ms: number) {
    this.nowMs += ms;
    while (this.engine.dueAtMs <= this.nowMs) this.engine.handleDue(this.nowMs);
    this.arena.reclaim();
  }
}
