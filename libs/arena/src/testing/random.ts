import { scatter } from '../memory/slab';

const { floor } = Math;

/** Repeatable choices. */
export class Random {
  constructor(private state: number) {}

  below(bound: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    return floor(((scatter(this.state) >>> 0) / 2 ** 32) * bound);
  }

  /** Both ends are included. */
  between(low: number, high: number) {
    return low + this.below(high - low + 1);
  }

  oneIn(odds: number) {
    return this.below(odds) === 0;
  }

  pick<const Choice>(choices: readonly Choice[]): Choice {
    return choices[this.below(choices.length)];
  }
}
