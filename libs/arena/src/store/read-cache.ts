import { type Address, NIL } from '../memory/address';
import type { Memory } from '../memory/memory';

const MOST_VALUES: number = 256;

/** Remembers what was lately decoded from records that never change, such as names. */
export class ReadCache<Value> {
  private readonly values: Map<Address, Value> = new Map();
  private record: Address = NIL;
  private generation: number = 0;
  private value!: Value;

  constructor(
    private readonly memory: Memory,
    private readonly read: (record: Address) => Value,
  ) {}

  of(record: Address): Value {
    const { values } = this;
    const isCurrent: boolean = this.generation === this.memory.generation;
    if (record === this.record && isCurrent) return this.value;
    if (!isCurrent || values.size === MOST_VALUES) values.clear();
    if (!values.has(record)) values.set(record, this.read(record));
    this.value = values.get(record) as Value;
    this.record = record;
    this.generation = this.memory.generation;
    return this.value;
  }
}
