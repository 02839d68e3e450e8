import { Injectable } from '@nestjs/common';
import { messageOf, NewerFormatError, openDataDirectory, type Storage } from '@pinlist/journal';
import { type ClusterNode, DEFAULT_NAMESPACE, namespaceNotFound } from '@pinlist/protocol';
import { Namespaces, storeEmptyNamespace } from '../namespaces/namespaces';
import { shuttingDown } from '../calls/readiness';
import { Settings, StartupError } from '../config/settings';
import { Log } from '../telemetry/log';
import { Placement, type Search } from './placement';

const ALWAYS_HERE: Search<never> = {
  owner: () => 'here',
  retry: (error) => Promise.reject(error as Error),
};

/** Every namespace is here, in a data directory or only in memory. */
@Injectable()
export class SingleNode extends Placement {
  private storage: Storage | undefined;
  private lastChange: Promise<void> = Promise.resolve();

  constructor(
    private readonly settings: Settings,
    private readonly namespaces: Namespaces,
    private readonly log: Log,
  ) {
    super();
  }

  async prepare(): Promise<void> {
    const { durability, dataDir, snapshotThreshold } = this.settings;
    if (durability !== 'memory') this.storage = await openDataDirectory(dataDir, snapshotThreshold);
  }

  async start(): Promise<void> {
    if (this.storage !== undefined) await this.recover(this.storage);
    await this.create(DEFAULT_NAMESPACE, Infinity);
  }

  /** With no other node to send requests to, a refusal that names the cause is the best answer. */
  requireHealthy(): void {
    return undefined;
  }

  async stop(drained: Promise<unknown>): Promise<void> {
    await drained;
    await this.lastChange;
    await Promise.all(
      this.namespaces.names().map((name) => this.namespaces.drop(name, shuttingDown())),
    );
    await this.storage?.close();
  }

  names(): Promise<string[]> {
    return Promise.resolve(this.namespaces.names());
  }

  nodes(): Promise<ClusterNode[]> {
    return Promise.resolve([]);
  }

  create(name: string, quota: number): Promise<void> {
    const { namespaces, storage } = this;
    return this.inTurn(async () => {
      if (namespaces.names().includes(name)) return;
      if (storage === undefined) return namespaces.openInMemory(name, quota);
      await storeEmptyNamespace(storage, name, quota);
      await namespaces.open(storage, name);
    });
  }

  delete(name: string): Promise<void> {
    const { namespaces, storage } = this;
    return this.inTurn(async () => {
      if (!((await storage?.names()) ?? namespaces.names()).includes(name)) {
        throw namespaceNotFound(name);
      }
      // What it could not store no longer matters.
      await namespaces.drop(name, namespaceNotFound(name)).catch(() => undefined);
      await storage?.remove(name);
    });
  }

  placeOf(): 'here' {
    return 'here';
  }

  search(): Search<never> {
    return ALWAYS_HERE;
  }

  /** A damaged namespace is refused and the others are served. With no others, the start fails. */
  private async recover(storage: Storage): Promise<void> {
    const names: string[] = await storage.names();
    const causes: string[] = [];
    for (const name of names) {
      await this.namespaces.open(storage, name).catch((error: unknown) => {
        if (error instanceof NewerFormatError) throw error;
        this.log.error({ namespace: name, cause: messageOf(error) }, 'refused a namespace');
        causes.push(messageOf(error));
      });
    }
    if (causes.length > 0 && causes.length === names.length) throw new StartupError(causes[0]);
  }

  /** Namespaces come and go one at a time. */
  private inTurn(change: () => Promise<void>): Promise<void> {
    const done: Promise<void> = this.lastChange.then(change);
    this.lastChange = done.catch(() => undefined);
    return done;
  }
}
