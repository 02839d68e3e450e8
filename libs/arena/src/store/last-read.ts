import { type Address, NIL } from '../memory/address';
import type { Memory } from '../memory/memory';

/** Remembers what was last decoded from a record that never changes, such as a name. */
export class LastRead<Value> {
  private record: Address = NIL;
  private generation: number = 0;
  private value!: Value;

  constructor(
    private readonly memory: Memory,
    private readonly read: (record: Address) => Value,
  ) {}

  of(record: Address): Value {
    if (record !== this.record || this.generation !== this.memory.generation) {
      this.value = this.read(record);
      this.record = record;
      this.generation = this.memory.generation;
    }
    return this.value;
  }
}
