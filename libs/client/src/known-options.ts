import { invalid, quote } from '@pinlist/protocol';
import type { CallOptions, TimeOptions } from './types';

/** The compiler refuses one that lacks a name of `Options`, or spells out another. */
type Names<Options> = Readonly<Record<keyof Options, true>>;

/** Data that is passed for options can have ever new names. */
const MOST_WARNINGS: number = 100;

/** @internal The names that a call takes, so that a misspelt one does not pass in silence. */
export class KnownOptions<Options> {
  private readonly names: ReadonlySet<string>;
  private readonly warnings: Set<string> = new Set();

  constructor(
    private readonly call: string,
    names: Names<NoInfer<Options>>,
  ) {
    this.names = new Set(Object.keys(names));
  }

  /** For a call of the first release, which programs may give extra properties. Each warning comes once. */
  warn(options: Options | undefined): void {
    if (options === undefined) return;
    for (const fault of this.faultsIn(options) ?? []) {
      if (this.warnings.has(fault) || this.warnings.size === MOST_WARNINGS) continue;
      this.warnings.add(fault);
      process.emitWarning(this.explain(fault), { code: 'PINLIST_UNKNOWN_OPTION' });
    }
  }

  /** For every newer call. */
  require(options: Options | undefined): void {
    const fault: string | undefined = this.faultsIn(options)?.[0];
    if (fault !== undefined) throw invalid(this.explain(fault));
  }

  private faultsIn(options: unknown): string[] | undefined {
    if (options === undefined) return undefined;
    if (typeof options !== 'object') return [`takes an object of options, not a ${typeof options}`];
    let faults: string[] | undefined;
    for (const name in options) {
      if (!this.names.has(name)) (faults ??= []).push(`has no option ${quote(name)}`);
    }
    return faults;
  }

  private explain(fault: string): string {
    return `${this.call} ${fault}; it knows ${[...this.names].join(', ')}`;
  }
}

/** @internal */
export const CALL: Names<CallOptions> = { signal: true, timeoutMs: true, idempotencyKey: true };
/** @internal */
export const TIME: Names<TimeOptions> = { ttlMs: true, delayMs: true };

/** @internal Calls that have no options but those of every call. */
export type PlainCalls<Call extends string> = Readonly<Record<Call, KnownOptions<CallOptions>>>;

/** @internal A message names the call after `owner`, as in "a list's delete". */
export function plainCalls<Call extends string>(owner: string, calls: Call[]): PlainCalls<Call> {
  return Object.fromEntries(
    calls.map((call) => [call, new KnownOptions<CallOptions>(`${owner} ${call}`, CALL)]),
  ) as PlainCalls<Call>;
}
