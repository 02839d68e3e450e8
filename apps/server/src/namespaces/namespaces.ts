import { Injectable } from '@nestjs/common';
import { Arena } from '@pinlist/arena';
import { Engine } from '@pinlist/engine';
import {
  firstSnapshot,
  type Journal,
  messageOf,
  NewerFormatError,
  openDataDirectory,
  type Storage,
} from '@pinlist/journal';
import {
  DEFAULT_NAMESPACE,
  type PinlistError,
  quote,
  refusal,
  requireNamespaceName,
} from '@pinlist/protocol';
import { Buffers } from '../dispatch/buffers';
import { ServerLimit } from '../limits';
import { shuttingDown } from '../readiness';
import { Settings, StartupError } from '../settings';
import { Log } from '../telemetry/log';
import { StorageMetrics } from '../telemetry/storage-metrics';
import { collectGarbageSoon } from './collect-garbage';
import { type Host, hostInMemory } from './host';
import { MemoryBudget } from './memory-budget';
import { Namespace } from './namespace';
import { StoredNamespace } from './stored-namespace';

/** About what an empty namespace takes. */
const LEAST_BYTES: number = 256 * 1024;

/** The namespaces that this process serves. */
@Injectable()
export class Namespaces {
  private readonly hosts: Map<string, Host> = new Map();
  private storage: Storage | undefined;
  private lastChange: Promise<void> = Promise.resolve();

  constructor(
    private readonly settings: Settings,
    private readonly budget: MemoryBudget,
    private readonly buffers: Buffers,
    private readonly metrics: StorageMetrics,
    private readonly log: Log,
  ) {}

  get(name: string): Namespace {
    return this.hostOf(name).current;
  }

  names(): string[] {
    return [...this.hosts.keys()].sort();
  }

  /** Makes the namespace unless it exists. */
  ensure(name: string, quota: number): Promise<void> {
    return this.inTurn(async () => {
      if (this.hosts.has(name)) return;
      if (this.hosts.size >= ServerLimit.Namespaces) {
        throw refusal('TOO_MANY', `a server can have ${ServerLimit.Namespaces} namespaces`);
      }
      if (this.budget.freeBytes < LEAST_BYTES) {
        throw refusal(
          'OUT_OF_MEMORY',
          `the memory limit of ${this.budget.mostBytes} bytes is reached`,
        );
      }
      await this.create(name, quota).catch(storageFailed);
    });
  }

  delete(name: string): Promise<void> {
    return this.inTurn(async () => {
      // What it could not store no longer matters.
      await this.hostOf(name)
        .close(namespaceNotFound(name))
        .catch(() => undefined);
      await this.storage?.remove(name).catch(storageFailed);
      this.hosts.delete(name);
      collectGarbageSoon();
    });
  }

  running(): Namespace[] {
    return [...this.hosts.values()].flatMap(({ running }) => running ?? []);
  }

  async lock(): Promise<void> {
    const { durability, dataDir, snapshotThreshold } = this.settings;
    if (durability !== 'memory') this.storage = await openDataDirectory(dataDir, snapshotThreshold);
  }

  /** A damaged namespace is refused and the others are served. With no others, the start fails. */
  async recover(): Promise<void> {
    const names: string[] = (await this.storage?.names()) ?? [];
    const causes: string[] = [];
    for (const name of names) {
      await this.open(name).catch((error: unknown) => {
        if (error instanceof NewerFormatError) throw error;
        this.log.error({ namespace: name, cause: messageOf(error) }, 'refused a namespace');
        causes.push(messageOf(error));
      });
    }
    if (causes.length > 0 && causes.length === names.length) throw new StartupError(causes[0]);
    if (!this.hosts.has(DEFAULT_NAMESPACE)) await this.create(DEFAULT_NAMESPACE, Infinity);
  }

  /** Waiters would hold up the drain. */
  stop(): void {
    for (const namespace of this.running()) namespace.stop(shuttingDown());
  }

  async close(): Promise<void> {
    await this.lastChange;
    await Promise.all([...this.hosts.values()].map((host) => host.close(shuttingDown())));
    await this.storage?.close();
  }

  private hostOf(name: string): Host {
    const host: Host | undefined = this.hosts.get(name);
    if (host !== undefined) return host;
    requireNamespaceName(name);
    throw namespaceNotFound(name);
  }

  /** Namespaces come and go one at a time. */
  private inTurn(change: () => Promise<void>): Promise<void> {
    const done: Promise<void> = this.lastChange.then(change);
    this.lastChange = done.catch(() => undefined);
    return done;
  }

  private async create(name: string, quota: number): Promise<void> {
    const arena: Arena = new Arena();
    new Engine(arena).quota.value = quota;
    if (this.storage === undefined) {
      this.hosts.set(name, hostInMemory(this.start(name, arena, undefined)));
    } else {
      await this.storage.create(name, firstSnapshot(name, arena), false);
      await this.open(name);
    }
  }

  private open(name: string): Promise<void> {
    const { durability, snapshotThreshold } = this.settings;
    const host: StoredNamespace = new StoredNamespace(name, {
      storage: this.storage as Storage,
      options: { durability: durability === 'interval' ? 'interval' : 'fsync', snapshotThreshold },
      log: this.log,
      metrics: this.metrics,
      start: ({ arena }, journal) => this.start(name, arena, journal),
    });
    this.hosts.set(name, host);
    return host.open();
  }

  private start(name: string, arena: Arena, journal: Journal | undefined): Namespace {
    return new Namespace(name, arena, journal, this.budget, this.buffers);
  }
}

export function namespaceNotFound(name: string): PinlistError {
  return refusal('NAMESPACE_NOT_FOUND', `there is no namespace ${quote(name)}`);
}

function storageFailed(error: unknown): never {
  throw refusal('STORAGE_FAILED', messageOf(error));
}
