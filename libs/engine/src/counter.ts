import type { Arena, Codec, Table } from '@pinlist/arena';

const numberCodec: Codec<number> = {
  encode: (value) => new Uint8Array(Float64Array.of(value).buffer),
  decode: (bytes) => new DataView(bytes.buffer, bytes.byteOffset).getFloat64(0, true),
};

/** A number in the arena, so that it is undone and stored with everything else. */
export class Counter {
  private readonly table: Table<number>;

  constructor(
    private readonly arena: Arena,
    private readonly name: string,
    initial: number = 0,
  ) {
    this.table = arena.internal.tables.create('counters', { codec: numberCodec });
    if (this.table.handleOf(name) === undefined) this.value = initial;
  }

  get value(): number {
    return this.table.get(this.name)?.value ?? 0;
  }

  set value(value: number) {
    this.arena.transactions.atomically(() => this.table.put(this.name, value));
  }
}
