import { Injectable } from '@nestjs/common';
import { Cluster, type Peer, type Tenancy } from '@pinlist/cluster';
import { ExistsError, messageOf, PostgresStorage, type Storage } from '@pinlist/journal';
import {
  type ClusterNode as NodeInfo,
  DEFAULT_NAMESPACE,
  noOwner,
  refusal,
} from '@pinlist/protocol';
import { Exposure } from '../access/exposure';
import { Namespaces, storeEmptyNamespace } from '../namespaces/namespaces';
import { Settings, StartupError } from '../config/settings';
import { ClusterMetrics } from './cluster-metrics';
import { Log } from '../telemetry/log';
import { ClusterSearch } from './cluster-search';
import { peerSecurity } from './peer-security';
import { Router } from './router';
import { type Errand, Placement, type Search } from './placement';

/** Some namespaces are here, and the database says where the others are. */
@Injectable()
export class ClusterNode extends Placement {
  private readonly url: string;
  private readonly cluster: Cluster;
  private readonly router: Router;
  private storage!: Storage;

  constructor(
    private readonly settings: Settings,
    exposure: Exposure,
    private readonly namespaces: Namespaces,
    private readonly metrics: ClusterMetrics,
    private readonly log: Log,
  ) {
    super();
    this.url = settings.databaseUrl as string;
    this.cluster = new Cluster(this.url, settings.nodeLease, this.tenancy());
    this.router = new Router(this.cluster, peerSecurity(exposure.tls, settings.peerCa));
    metrics.watch(this.cluster);
  }

  prepare(): Promise<void> {
    const { durability, advertise, host } = this.settings;
    if (durability !== 'fsync') {
      throw new StartupError(
        "with --database-url, --durability must be fsync; the database's settings decide",
      );
    }
    if (advertise === undefined && ['0.0.0.0', '::'].includes(host)) {
      throw new StartupError(
        `with --host ${host}, give --advertise: the host:port at which other nodes reach this one`,
      );
    }
    return Promise.resolve();
  }

  /** The wait for an upgrade can be long, so it comes after the probes have their port. */
  async start(grpc: string): Promise<void> {
    const { cluster, settings, log } = this;
    this.storage = await PostgresStorage.connect(this.url, () => ({ node: cluster.lease.id }), {
      leaseMs: settings.nodeLease,
      waiting: (reason) => log.warn({ reason }, 'waiting to upgrade the database'),
    });
    await this.create(DEFAULT_NAMESPACE, Infinity);
    await cluster.join(settings.advertise ?? grpc);
  }

  requireHealthy(): void {
    if (!this.cluster.lease.isHeld) {
      throw refusal('STORAGE_FAILED', 'this node cannot renew its lease');
    }
  }

  /** The other nodes take over while this one's connections are still draining. */
  async stop(drained: Promise<unknown>): Promise<void> {
    this.router.stop();
    await Promise.all([this.cluster.leave(), drained]);
    await this.storage.close();
  }

  names(): Promise<string[]> {
    return this.storage.names();
  }

  async nodes(): Promise<NodeInfo[]> {
    const trouble: string | undefined = await this.cluster.look();
    if (trouble !== undefined) throw refusal('STORAGE_FAILED', trouble);
    const { nodes, namespaces } = this.cluster.view;
    return nodes
      .map((node) => ({
        address: node.address,
        leaseMs: node.leftMs,
        namespaces: [...namespaces.values()]
          .filter(({ owner }) => owner === node)
          .map(({ name }) => name),
      }))
      .sort((a, b) => a.address.localeCompare(b.address));
  }

  async create(name: string, quota: number): Promise<void> {
    if ((await this.names()).includes(name)) return;
    await storeEmptyNamespace(this.storage, name, quota).catch((error: unknown) => {
      if (!(error instanceof ExistsError)) throw error;
    });
  }

  delete(name: string): Promise<void> {
    return this.cluster.whileDropped(name, async () => {
      await this.storage.remove(name);
      await this.cluster.look();
    });
  }

  placeOf(name: string): 'here' | Peer | undefined {
    return this.router.placeOf(name);
  }

  search(errand: Errand): Search<Peer> {
    return new ClusterSearch(this.router, errand);
  }

  private tenancy(): Tenancy {
    const { namespaces, log } = this;
    const report = (namespace: string, message: string) => (error: unknown) =>
      log.error({ namespace, cause: messageOf(error) }, message);
    return {
      open: (name) =>
        namespaces.open(this.storage, name).catch(report(name, 'refused a namespace')),
      drop: (name) =>
        namespaces
          .drop(name, noOwner(name, 'it is moving'))
          .catch(report(name, 'could not store the last changes')),
      sizeOf: (name) =>
        namespaces.running().find((each) => each.name === name)?.arena.usedBytes ?? Infinity,
      viewed: (view) => this.router.forgetDeparted(view),
      noted: (event, namespace) => {
        this.metrics.count(event);
        log.info({ event, namespace }, 'the cluster changed');
      },
      troubled: (cause) => log.warn({ cause }, 'cannot reach the database'),
    };
  }
}
