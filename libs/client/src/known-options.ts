import { invalid, quote } from '@pinlist/protocol';
import type { NamespaceOptions } from './client';
import type { RequeueOptions } from './elements';
import type { InsertOptions, MoveOptions } from './list';
import type { GetOptions, PutOptions } from './table';
import type { ClientOptions } from './transport/connection';
import type { CallOptions, ListRules, PopOptions, TimeOptions } from './types';
import type { WorkOptions } from './worker/types';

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

  /** For a call that programs may already give extra properties. Each warning comes once. */
  warn(options: Options | undefined): void {
    if (options === undefined) return;
    for (const fault of this.faultsIn(options) ?? []) {
      if (this.warnings.has(fault) || this.warnings.size === MOST_WARNINGS) continue;
      this.warnings.add(fault);
      process.emitWarning(this.explain(fault), { code: 'PINLIST_UNKNOWN_OPTION' });
    }
  }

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

const CALL: Names<CallOptions> = { signal: true, timeoutMs: true, idempotencyKey: true };
const TIME: Names<TimeOptions> = { ttlMs: true, delayMs: true };

/** @internal */
export const CLIENT: KnownOptions<ClientOptions> = new KnownOptions('new Client', {
  address: true,
  namespace: true,
  token: true,
  tls: true,
  timeoutMs: true,
  retry: true,
});

/** @internal */
export const CREATE_NAMESPACE: KnownOptions<NamespaceOptions> = new KnownOptions(
  'createNamespace',
  { maxMemoryBytes: true, ...CALL },
);

/** @internal */
export const INSERT: KnownOptions<InsertOptions & TimeOptions> = new KnownOptions(
  'insert or insertAll',
  { at: true, ...TIME, ...CALL },
);

/** @internal */
export const POP: KnownOptions<PopOptions> = new KnownOptions('pop or take', {
  end: true,
  delete: true,
  orLists: true,
  waitMs: true,
  into: true,
  leaseMs: true,
  countAttempts: true,
  ...CALL,
});

/** @internal */
export const MOVE: KnownOptions<MoveOptions> = new KnownOptions('move', {
  to: true,
  from: true,
  ifUnlinked: true,
  ...TIME,
  ...CALL,
});

/** @internal */
export const RULES: KnownOptions<ListRules> = new KnownOptions('update', {
  maxLength: true,
  overflow: true,
  deleteDropped: true,
  dropForMemory: true,
  maxAttempts: true,
  deadList: true,
  paused: true,
});

/** @internal */
export const UPDATE: KnownOptions<CallOptions> = new KnownOptions("update's second argument", CALL);

/** @internal */
export const PUT: KnownOptions<PutOptions> = new KnownOptions('put', {
  ifAbsent: true,
  ifVersion: true,
  list: true,
  at: true,
  ...TIME,
  ...CALL,
});

/** @internal */
export const GET: KnownOptions<GetOptions> = new KnownOptions('get', {
  list: true,
  ttlMs: true,
  ...CALL,
});

/** @internal */
export const REQUEUE: KnownOptions<RequeueOptions> = new KnownOptions('requeue', {
  ifVersion: true,
  delayMs: true,
  error: true,
  unstarted: true,
  dead: true,
  ...CALL,
});

/** @internal */
export const WORK: KnownOptions<WorkOptions> = new KnownOptions('work', {
  orLists: true,
  fair: true,
  into: true,
  leaseMs: true,
  retryDelayMs: true,
  maxAttempts: true,
  backoff: true,
  timeLimitMs: true,
  freeKey: true,
  concurrency: true,
  signal: true,
  timeoutMs: true,
  onError: true,
});
