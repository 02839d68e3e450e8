import { setTimeout as sleep } from 'node:timers/promises';
import {
  Journal,
  type JournalListener,
  type JournalOptions,
  load,
  type Loaded,
  messageOf,
  QueryError,
  type Storage,
  type Store,
} from '@pinlist/journal';
import { PinlistError, refusal } from '@pinlist/protocol';
import type { Log } from '../telemetry/log';
import type { StorageMetrics } from './storage-metrics';
import { collectGarbageSoon } from './collect-garbage';
import type { Host } from './host';
import type { Namespace } from './namespace';

const RETRY_MS: number = 500;
/** Writes start again once the disk has taken this much, so that a nearly full one does not flap. */
const PROBE_BYTES: number = 256 * 1024;

export interface Surroundings {
  readonly storage: Storage;
  readonly options: JournalOptions;
  readonly log: Log;
  readonly metrics: StorageMetrics;
  readonly start: (loaded: Loaded, journal: Journal) => Namespace;
}

/**
 * Keeps a namespace open on its storage. After a failed write the arena holds changes that were
 * never stored, so it is thrown away and read again. It then serves reads until writes work.
 */
export class StoredNamespace implements Host {
  running: Namespace | undefined;
  private journal: Journal | undefined;
  private trouble: PinlistError = refusal('STARTING', 'the namespace is still being read');
  private recovering: Promise<void> | undefined;
  private readonly closing: AbortController = new AbortController();

  constructor(
    private readonly name: string,
    private readonly around: Surroundings,
  ) {}

  get current(): Namespace {
    if (this.running === undefined) throw this.trouble;
    return this.running;
  }

  /** If it rejects, the files are as they were and requests are told why. */
  async open(): Promise<void> {
    try {
      this.running = await this.read();
    } catch (error: unknown) {
      this.trouble = this.failure('cannot be opened', error);
      // Damage stays, but a database comes back.
      if (error instanceof QueryError || error instanceof PinlistError) this.startRecovery();
      throw error;
    }
  }

  async close(reason: PinlistError): Promise<void> {
    this.closing.abort();
    this.withdraw(reason);
    // A recovery may still bring it back.
    await this.recovering;
    this.withdraw(reason);
    await this.journal?.close();
  }

  private async read(): Promise<Namespace> {
    const { name, around } = this;
    const startedAtMs: number = performance.now();
    const store: Store = around.storage.open(name);
    let loaded: Loaded;
    try {
      loaded = await load(store);
      await store.resume();
    } catch (error: unknown) {
      await store.close().catch(() => undefined);
      throw error;
    }
    if (loaded.tornTail !== undefined) {
      around.log.warn({ namespace: name, ...loaded.tornTail }, "dropped the journal's torn tail");
    }
    this.journal = new Journal(name, store, loaded, around.options, this.listener());
    const seconds: number = Math.round(performance.now() - startedAtMs) / 1000;
    around.log.info({ namespace: name, bytes: loaded.arena.usedBytes, seconds }, 'recovered');
    return around.start(loaded, this.journal);
  }

  private listener(): JournalListener {
    const { log, metrics } = this.around;
    const namespace: string = this.name;
    return {
      written: (bytes) => metrics.writtenBytes.inc(bytes),
      synced: (seconds) => metrics.syncSeconds.observe(seconds),
      snapshotted: (seconds) => {
        metrics.snapshotSeconds.observe(seconds);
        log.info({ namespace, seconds }, 'wrote a snapshot');
      },
      snapshotFailed: (error) => {
        metrics.snapshotFailures.inc();
        log.error({ namespace, cause: messageOf(error) }, 'a snapshot failed');
      },
      failed: (error) => {
        metrics.failures.inc();
        log.error({ namespace, cause: messageOf(error) }, 'the journal failed');
        this.withdraw(this.failure('cannot store writes', error));
        this.startRecovery();
        return error instanceof PinlistError ? error : this.trouble;
      },
    };
  }

  private withdraw(reason: PinlistError): void {
    this.running?.stop(reason);
    if (this.running !== undefined) collectGarbageSoon();
    this.running = undefined;
    this.trouble = reason;
  }

  private startRecovery(): void {
    this.recovering = this.recover().catch(() => undefined);
  }

  /** Rejects only when the host closes. */
  private async recover(): Promise<void> {
    const { signal } = this.closing;
    const { log } = this.around;
    for (let lastCause: string = ''; ; await sleep(RETRY_MS, undefined, { signal })) {
      signal.throwIfAborted();
      try {
        await this.tryToRecover();
        return log.info({ namespace: this.name }, 'the journal takes writes again');
      } catch (error: unknown) {
        const cause: string = messageOf(error);
        if (cause !== lastCause) log.warn({ namespace: this.name, cause }, 'retrying');
        lastCause = cause;
        // A store that is fenced out, or in doubt, can never write again.
        if (error instanceof PinlistError) this.withdraw(this.trouble);
      }
    }
  }

  private async tryToRecover(): Promise<void> {
    if (this.running === undefined) {
      await this.journal?.close();
      const loaded: Namespace = await this.read();
      loaded.refuseWrites(this.trouble);
      this.running = loaded;
    }
    const namespace: Namespace = this.running;
    await this.journal?.probe(PROBE_BYTES);
    namespace.refuseWrites(undefined);
  }

  private failure(what: string, cause: unknown): PinlistError {
    if (cause instanceof PinlistError && cause.reason === 'NO_OWNER') return cause;
    return refusal('STORAGE_FAILED', `namespace ${this.name} ${what}: ${messageOf(cause)}`);
  }
}
