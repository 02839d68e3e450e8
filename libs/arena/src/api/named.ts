import { type Address, NIL } from '../memory/address';
import type { Directory } from '../store/directory';
import type { Scope, Store } from '../store/store';

/** A name in a directory, and the record that has it now. */
export class Named {
  private address: Address = NIL;
  private generation: number = -1;

  constructor(
    readonly store: Store,
    readonly scope: Scope,
    private readonly directory: Directory,
    readonly name: string,
  ) {}

  get exists(): boolean {
    if (this.generation !== this.store.memory.generation) {
      this.address = this.directory.find(this.name);
      if (this.address === NIL) return false;
      this.generation = this.store.memory.generation;
    }
    return true;
  }

  get record(): Address {
    if (this.generation !== this.store.memory.generation && !this.exists) {
      throw this.directory.missing(this.name);
    }
    return this.address;
  }
}
