import { Injectable } from '@nestjs/common';
import { messageOf } from '@pinlist/journal';
import {
  type ClusterNode,
  type CreateNamespaceRequest,
  DEFAULT_NAMESPACE,
  failureOf,
  invalid,
  Limit,
  type NamespaceInfo,
  type NamespaceRequest,
  type Operation,
  OPERATIONS,
  PinlistError,
  refusal,
  requireNamespaceName,
} from '@pinlist/protocol';
import { covers, requireCover } from '../access/gate';
import type { Grant } from '../access/token-file';
import { ServerLimit } from '../limits';
import { MemoryBudget } from '../namespaces/memory-budget';
import type { Namespace } from '../namespaces/namespace';
import { Namespaces } from '../namespaces/namespaces';
import type { Observation } from '../telemetry/observer';
import { Forwarder } from '../topology/forwarder';
import { Topology } from '../topology/topology';
import type { Call } from './call';

/** About what an empty namespace takes. */
const LEAST_BYTES: number = 256 * 1024;

/** The operations on namespaces themselves. */
@Injectable()
export class Administration {
  private lastCreation: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly topology: Topology,
    private readonly namespaces: Namespaces,
    private readonly forwarder: Forwarder,
    private readonly budget: MemoryBudget,
  ) {}

  async run(
    operation: Operation,
    call: Call<unknown>,
    grant: Grant,
    observation: Observation,
  ): Promise<object> {
    const { topology } = this;
    const request: object = call.decode();
    const isCovered = (name: string): boolean => covers(grant, name);
    const atOwner = (
      wanted: Operation,
      fields: NamespaceRequest,
      here: () => Promise<object>,
    ): Promise<object> =>
      topology.run({
        namespace: fields.name,
        call,
        waits: false,
        isRepeatable: () => wanted.name !== 'deleteNamespace',
        here,
        there: (peer) => this.forwarder.unary(peer, wanted, fields, call, observation, false),
      });
    const describe = (name: string): Promise<object> =>
      atOwner(OPERATIONS.getNamespace, { name }, () => this.infoOf(name));

    if (operation.name === 'getCluster') {
      const nodes: ClusterNode[] = await topology.nodes();
      return {
        nodes: nodes.map((node) => ({ ...node, namespaces: node.namespaces.filter(isCovered) })),
      };
    }
    if (operation.name === 'listNamespaces') {
      const names: string[] = (await topology.names().catch(storageFailed)).filter(isCovered);
      return {
        namespaces: await Promise.all(
          names.map((name) => describe(name).catch((error: unknown) => failedInfo(name, error))),
        ),
      };
    }
    const { name, maxMemoryBytes } = request as CreateNamespaceRequest;
    requireCover(grant, name);
    requireNamespaceName(name);
    if (operation.name === 'getNamespace') return describe(name);
    if (operation.name === 'createNamespace') {
      await this.ensure(name, maxMemoryBytes);
      return atOwner(operation, request as NamespaceRequest, () =>
        this.infoOf(name, maxMemoryBytes),
      );
    }
    if (name === DEFAULT_NAMESPACE) throw invalid('the namespace "default" cannot be deleted');
    return atOwner(operation, { name }, () =>
      topology.delete(name).then(() => ({}), storageFailed),
    );
  }

  /** One at a time, so that requests that race cannot pass the limits together. */
  private ensure(name: string, quota: bigint | undefined): Promise<void> {
    const { topology, budget } = this;
    if (quota !== undefined && quota > Limit.ArenaBytes) {
      throw invalid(`maxMemoryBytes must be at most ${Limit.ArenaBytes}, the size of an arena`);
    }
    const done: Promise<void> = this.lastCreation.then(async () => {
      const names: string[] = await topology.names();
      if (names.includes(name)) return;
      if (names.length >= ServerLimit.Namespaces) {
        throw refusal('TOO_MANY', `there can be ${ServerLimit.Namespaces} namespaces`);
      }
      if (budget.freeBytes < LEAST_BYTES) {
        throw refusal('OUT_OF_MEMORY', `the memory limit of ${budget.mostBytes} bytes is reached`);
      }
      await topology.create(name, Number(quota ?? Infinity));
    });
    this.lastCreation = done.catch(() => undefined);
    return done.catch(storageFailed);
  }

  private async infoOf(name: string, newQuota?: bigint): Promise<NamespaceInfo> {
    const namespace: Namespace = this.namespaces.get(name);
    if (newQuota !== undefined && newQuota !== namespace.info.maxMemoryBytes) {
      namespace.setQuota(Number(newQuota));
    }
    const { info } = namespace;
    await namespace.settled();
    return info;
  }
}

function failedInfo(name: string, error: unknown): NamespaceInfo {
  if (!(error instanceof PinlistError)) throw error;
  return {
    name,
    maxMemoryBytes: undefined,
    usedBytes: 0n,
    reservedBytes: 0n,
    liveBytes: 0n,
    error: failureOf(error),
  };
}

function storageFailed(error: unknown): never {
  throw error instanceof PinlistError ? error : refusal('STORAGE_FAILED', messageOf(error));
}
