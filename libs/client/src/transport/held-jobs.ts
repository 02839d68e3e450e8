import type { Handle, Ref } from '../types';

/** @internal A job whose handler runs. It hears of each call as that is made. */
export interface HeldJob {
  readonly handle: Handle;
  readonly element: { readonly table?: string; readonly key?: string };
  readonly settings: { readonly into: string };
  followUpdate<Result extends { readonly version: bigint }>(
    update: () => Promise<Result>,
  ): Promise<Result>;
  followAck(call: Promise<unknown>): void;
  followMove(call: Promise<unknown>): void;
}

/**
 * @internal The jobs whose handlers run on one client. The client's ordinary calls report here, so
 * that a worker can tell what its handler did to a job from the loss of the job.
 */
export class HeldJobs {
  private readonly jobs: Map<Handle, HeldJob> = new Map();

  add(job: HeldJob): void {
    this.jobs.set(job.handle, job);
  }

  delete(job: HeldJob): void {
    if (this.jobs.get(job.handle) === job) this.jobs.delete(job.handle);
  }

  updating<Result extends { readonly version: bigint }>(
    handle: Handle,
    update: () => Promise<Result>,
  ): Promise<Result> {
    return this.find(handle)?.followUpdate(update) ?? update();
  }

  /** A removal from the working list that names a version is an acknowledgement. */
  removing(list: string, ref: Ref, call: Promise<unknown>): void {
    const job: HeldJob | undefined = this.find(ref);
    if (job?.settings.into !== list) return;
    if (typeof ref === 'object' && ref.ifVersion !== undefined) job.followAck(call);
    else job.followMove(call);
  }

  moving(ref: Ref, call: Promise<unknown>): void {
    this.find(ref)?.followMove(call);
  }

  /** A bad `ref` finds nothing. Its call is refused. */
  private find(ref: Ref): HeldJob | undefined {
    if (this.jobs.size === 0) return undefined;
    const named: { handle?: Handle | string; table?: string; key?: string } | null =
      typeof ref === 'object' ? ref : { handle: ref };
    const { handle, table, key } = { ...named };
    if (typeof handle === 'string') {
      return /^\d+$/.test(handle) ? this.jobs.get(BigInt(handle)) : undefined;
    }
    if (handle !== undefined) return this.jobs.get(handle);
    if (key === undefined) return undefined;
    return [...this.jobs.values()].find(
      ({ element }) => element.key === key && element.table === table,
    );
  }
}
