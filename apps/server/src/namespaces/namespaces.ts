import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Arena } from '@pinlist/arena';
import { Engine } from '@pinlist/engine';
import { firstSnapshot, type Journal, type Storage } from '@pinlist/journal';
import { namespaceNotFound, type PinlistError, requireNamespaceName } from '@pinlist/protocol';
import { Buffers } from '../calls/buffers';
import { shuttingDown } from '../calls/readiness';
import { Settings } from '../config/settings';
import { Log } from '../telemetry/log';
import { RequestMetrics } from '../telemetry/request-metrics';
import { StorageMetrics } from './storage-metrics';
import { collectGarbageSoon } from './collect-garbage';
import { type Host, hostInMemory } from './host';
import { MemoryBudget } from './memory-budget';
import { Namespace } from './namespace';
import { StoredNamespace } from './stored-namespace';

function emptyArena(quota: number): Arena {
  const arena: Arena = new Arena();
  new Engine(arena).quota.value = quota;
  return arena;
}

export function storeEmptyNamespace(storage: Storage, name: string, quota: number): Promise<void> {
  return storage.create(name, firstSnapshot(name, emptyArena(quota)), false);
}

/** The namespaces that this process has in memory. */
@Injectable()
export class Namespaces implements OnModuleDestroy {
  private readonly hosts: Map<string, Host> = new Map();

  constructor(
    private readonly settings: Settings,
    private readonly budget: MemoryBudget,
    private readonly buffers: Buffers,
    private readonly metrics: StorageMetrics,
    private readonly requests: RequestMetrics,
    private readonly log: Log,
  ) {}

  get(name: string): Namespace {
    const host: Host | undefined = this.hosts.get(name);
    if (host !== undefined) return host.current;
    requireNamespaceName(name);
    throw namespaceNotFound(name);
  }

  names(): string[] {
    return [...this.hosts.keys()].sort();
  }

  running(): Namespace[] {
    return [...this.hosts.values()].flatMap(({ running }) => running ?? []);
  }

  /** If it rejects, the namespace is there and refuses every request with the cause. */
  open(storage: Storage, name: string): Promise<void> {
    const { durability, snapshotThreshold } = this.settings;
    const host: StoredNamespace = new StoredNamespace(name, {
      storage,
      options: { durability: durability === 'interval' ? 'interval' : 'fsync', snapshotThreshold },
      log: this.log,
      metrics: this.metrics,
      start: ({ arena }, journal) => this.start(name, arena, journal),
    });
    this.hosts.set(name, host);
    return host.open();
  }

  openInMemory(name: string, quota: number): void {
    this.hosts.set(name, hostInMemory(this.start(name, emptyArena(quota), undefined)));
  }

  /** Its waiters are told `reason`. Rejects if its last changes could not be stored. */
  async drop(name: string, reason: PinlistError): Promise<void> {
    const host: Host | undefined = this.hosts.get(name);
    this.hosts.delete(name);
    this.requests.closeLedger(name);
    await host?.close(reason).finally(collectGarbageSoon);
  }

  /** Waiters would hold up the drain. */
  onModuleDestroy(): void {
    for (const namespace of this.running()) namespace.stop(shuttingDown());
  }

  private start(name: string, arena: Arena, journal: Journal | undefined): Namespace {
    return new Namespace(
      name,
      arena,
      journal,
      this.budget,
      this.buffers,
      this.requests.openLedger(name),
      this.log,
    );
  }
}
