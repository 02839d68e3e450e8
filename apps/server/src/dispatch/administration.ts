import { Injectable } from '@nestjs/common';
import type { Peer } from '@pinlist/cluster';
import { messageOf } from '@pinlist/journal';
import {
  type ClusterNode,
  type CreateNamespaceRequest,
  DEFAULT_NAMESPACE,
  failureOf,
  type Init,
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
import { covers, Gate, requireCover, requireRole } from '../access/gate';
import type { Grant } from '../access/token-file';
import { ServerLimit } from '../config/limits';
import { MemoryBudget } from '../namespaces/memory-budget';
import type { Namespace } from '../namespaces/namespace';
import { Namespaces } from '../namespaces/namespaces';
import type { Observation } from '../telemetry/observer';
import { Forwarder } from '../placement/forwarder';
import { type Errand, Placement, type Search } from '../placement/placement';
import type { Call } from '../calls/call';

/** About what an empty namespace takes. */
const LEAST_BYTES: number = 256 * 1024;

/** The operations on namespaces themselves. */
@Injectable()
export class Administration {
  private lastCreation: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly gate: Gate,
    private readonly placement: Placement,
    private readonly namespaces: Namespaces,
    private readonly forwarder: Forwarder,
    private readonly budget: MemoryBudget,
  ) {}

  async run(call: Call<unknown>, observation: Observation): Promise<object> {
    const { placement } = this;
    const { operation } = call;
    const grant: Grant = this.gate.authenticate(call.header('authorization'));
    requireRole(grant, 'admin');
    const request: object = call.decode();
    const isCovered = (name: string): boolean => covers(grant, name);
    const describe = (name: string): Promise<object> =>
      this.atOwner(OPERATIONS.getNamespace, { name }, observation);

    if (operation.name === 'getCluster') {
      const nodes: ClusterNode[] = await placement.nodes();
      return {
        nodes: nodes.map((node) => ({ ...node, namespaces: node.namespaces.filter(isCovered) })),
      };
    }
    if (operation.name === 'listNamespaces') {
      const names: string[] = (await placement.names().catch(storageFailed)).filter(isCovered);
      return {
        namespaces: await Promise.all(
          names.map((name) => describe(name).catch((error: unknown) => failedInfo(name, error))),
        ),
      };
    }
    const { name, maxMemoryBytes } = request as CreateNamespaceRequest;
    requireCover(grant, name);
    requireNamespaceName(name);
    if (operation.name === 'createNamespace') await this.ensure(name, maxMemoryBytes);
    if (operation.name === 'deleteNamespace' && name === DEFAULT_NAMESPACE) {
      throw invalid('the namespace "default" cannot be deleted');
    }
    return this.atOwner(operation, { name, maxMemoryBytes }, observation);
  }

  private async atOwner(
    operation: Operation,
    request: Init<CreateNamespaceRequest> & NamespaceRequest,
    observation: Observation,
  ): Promise<object> {
    const { name, maxMemoryBytes } = request;
    const deletes: boolean = operation.name === 'deleteNamespace';
    const errand: Errand = {
      namespace: name,
      call: observation.call,
      isRepeatable: () => !deletes,
    };
    for (const search: Search<Peer> = this.placement.search(errand); ;) {
      try {
        const owner: 'here' | Peer = search.owner();
        if (owner !== 'here') {
          return await this.forwarder.unary(owner, operation, request, observation, false);
        }
        if (!deletes) return await this.infoOf(name, maxMemoryBytes);
        return await this.placement.delete(name).then(() => ({}), storageFailed);
      } catch (error: unknown) {
        await search.retry(error);
      }
    }
  }

  /** One at a time, so that requests that race cannot pass the limits together. */
  private ensure(name: string, quota: bigint | undefined): Promise<void> {
    const { placement, budget } = this;
    if (quota !== undefined && quota > Limit.ArenaBytes) {
      throw invalid(`maxMemoryBytes must be at most ${Limit.ArenaBytes}, the size of an arena`);
    }
    const done: Promise<void> = this.lastCreation.then(async () => {
      const names: string[] = await placement.names();
      if (names.includes(name)) return;
      if (names.length >= ServerLimit.Namespaces) {
        throw refusal('TOO_MANY', `there can be ${ServerLimit.Namespaces} namespaces`);
      }
      if (budget.freeBytes < LEAST_BYTES) {
        throw refusal('OUT_OF_MEMORY', `the memory limit of ${budget.mostBytes} bytes is reached`);
      }
      await placement.create(name, Number(quota ?? Infinity));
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

export function storageFailed(error: unknown): never {
  throw error instanceof PinlistError ? error : refusal('STORAGE_FAILED', messageOf(error));
}
