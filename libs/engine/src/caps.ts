import type { Host, List, Rules } from '@pinlist/arena';
import { type PinlistError, quote, refusal } from '@pinlist/protocol';
import type { WorkBudget } from './work-budget';

/** One step of trimming a list whose cap was lowered. */
const TRIM_STEP: number = 500;

/**
 * The one place that keeps lists within their `maxLength`. An op adds its elements first and then
 * asks here. A refusal undoes it.
 */
export class Caps {
  /** Since the engine started. */
  refusals: number = 0;

  constructor(
    private readonly host: Host,
    private readonly workBudget: WorkBudget,
  ) {}

  /** For what a caller has added. Returns how many elements were dropped, if any were. */
  enforce(list: List<unknown>, added: number): number | undefined {
    const rules: Rules = this.host.rules.of(list);
    if (rules.dropEnd !== undefined) return this.drop(list, rules, added);
    if (added > 0 && this.excessOf(list, rules) > 0) throw this.full(list, rules);
    return undefined;
  }

  /** For a range, which is never dropped from. */
  refuseExcess(list: List<unknown>, added: number): void {
    const rules: Rules = this.host.rules.of(list);
    if (added > 0 && this.excessOf(list, rules) > 0) throw this.full(list, rules);
  }

  /** For elements that were added to `delayed` on their way to `list`. */
  refuseDelayedExcess(list: List<unknown>, delayed: List<unknown>): void {
    const rules: Rules = this.host.rules.of(list);
    if (rules.dropEnd !== undefined || this.excessOf(list, rules, delayed) <= 0) return;
    throw this.full(list, rules, ', with the delayed ones');
  }

  /** For an element that a timer or a Requeue has brought, which is never refused. */
  absorb(list: List<unknown>): void {
    const rules: Rules = this.host.rules.of(list);
    if (rules.dropEnd !== undefined) this.drop(list, rules, 1);
  }

  /** How many of `wanted` more elements fit. */
  roomIn(list: List<unknown> | undefined, wanted: number): number {
    if (list === undefined) return wanted;
    const excess: number = this.excessOf(list, this.host.rules.of(list), { length: wanted });
    return Math.max(0, wanted - Math.max(0, excess));
  }

  /** One step towards its cap, if it has a drop rule. A timer takes any further steps. */
  trim(list: List<unknown>): void {
    const rules: Rules = this.host.rules.of(list);
    const drops: boolean = rules.dropEnd !== undefined && rules.maxLength > 0;
    if (drops) this.drop(list, rules, TRIM_STEP);
    this.host.rules.setTrimming(list, drops && list.length > rules.maxLength);
  }

  private drop(list: List<unknown>, rules: Rules, most: number): number | undefined {
    const count: number = Math.min(most, most > 0 ? this.excessOf(list, rules) : 0);
    return count > 0 ? this.host.rules.drop(list, rules, count) : undefined;
  }

  /** Expired elements fill no cap, so it deletes those first, as far as the request may. */
  private excessOf(list: List<unknown>, { maxLength }: Rules, others?: { length: number }): number {
    if (maxLength === 0) return 0;
    const { workBudget, host } = this;
    for (;;) {
      const excess: number = list.length + (others?.length ?? 0) - maxLength;
      if (excess <= 0 || workBudget.expiredLeft === 0 || !host.expiries.deleteFirstDue()) {
        return excess;
      }
      workBudget.expiredLeft--;
    }
  }

  private full(list: List<unknown>, { maxLength }: Rules, counted: string = ''): PinlistError {
    this.refusals++;
    const cause: string = `would have more than its maxLength of ${maxLength} elements${counted}`;
    return refusal('LIST_FULL', `list ${quote(list.name)} ${cause}`);
  }
}
