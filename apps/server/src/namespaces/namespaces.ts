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
import { DEFAULT_NAMESPACE, quote, refusal } from '@pinlist/protocol';
import { shuttingDown } from '../readiness';
import { Settings, StartupError } from '../settings';
import { Log } from '../telemetry/log';
import { type Host, hostInMemory } from './host';
import { Namespace } from './namespace';
import { StoredNamespace } from './stored-namespace';

@Injectable()
export class Namespaces {
  private readonly hosts: Map<string, Host> = new Map();
  private storage: Storage | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  get(name: string = DEFAULT_NAMESPACE): Namespace {
    const host: Host | undefined = this.hosts.get(name);
    if (host !== undefined) return host.current;
    throw refusal('NAMESPACE_NOT_FOUND', `there is no namespace ${quote(name)}`);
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
    if (!this.hosts.has(DEFAULT_NAMESPACE)) await this.create(DEFAULT_NAMESPACE);
  }

  /** Waiters would hold up the drain. */
  stop(): void {
    for (const namespace of this.running()) namespace.stop(shuttingDown());
  }

  async close(): Promise<void> {
    await Promise.all([...this.hosts.values()].map((host) => host.close(shuttingDown())));
    await this.storage?.close();
  }

  private async create(name: string): Promise<void> {
    const { arena }: Engine = new Engine(new Arena());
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
      start: ({ arena }, journal) => this.start(name, arena, journal),
    });
    this.hosts.set(name, host);
    return host.open();
  }

  private start(name: string, arena: Arena, journal: Journal | undefined): Namespace {
    const namespace: Namespace = new Namespace(name, arena, journal);
    arena.maxBytes = this.settings.maxMemory;
    return namespace;
  }
}
