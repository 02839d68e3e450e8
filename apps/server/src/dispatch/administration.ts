import { Injectable } from '@nestjs/common';
import {
  type CreateNamespaceRequest,
  DEFAULT_NAMESPACE,
  failureOf,
  type Init,
  invalid,
  Limit,
  type NamespaceInfo,
  type NamespaceRequest,
  PinlistError,
  requireNamespaceName,
  type RpcName,
} from '@pinlist/protocol';
import { covers, requireCover } from '../access/gate';
import type { Grant } from '../access/token-file';
import type { Namespace } from '../namespaces/namespace';
import { Namespaces } from '../namespaces/namespaces';

/** The operations on namespaces themselves. */
@Injectable()
export class Administration {
  constructor(private readonly namespaces: Namespaces) {}

  async run(operation: RpcName, request: object, grant: Grant): Promise<object> {
    if (operation === 'listNamespaces') {
      const names: string[] = this.namespaces.names().filter((name) => covers(grant, name));
      return { namespaces: await Promise.all(names.map((name) => this.describe(name))) };
    }
    const { name } = request as NamespaceRequest;
    requireCover(grant, name);
    requireNamespaceName(name);
    if (operation === 'createNamespace') return this.create(request as CreateNamespaceRequest);
    if (operation === 'getNamespace') return settledInfoOf(this.namespaces.get(name));
    if (name === DEFAULT_NAMESPACE) throw invalid('the namespace "default" cannot be deleted');
    await this.namespaces.delete(name);
    return {};
  }

  private async create({ name, maxMemoryBytes }: CreateNamespaceRequest): Promise<NamespaceInfo> {
    if (maxMemoryBytes !== undefined && maxMemoryBytes > Limit.ArenaBytes) {
      throw invalid(`maxMemoryBytes must be at most ${Limit.ArenaBytes}, the size of an arena`);
    }
    await this.namespaces.ensure(name, Number(maxMemoryBytes ?? Infinity));
    const namespace: Namespace = this.namespaces.get(name);
    if (maxMemoryBytes !== undefined && maxMemoryBytes !== namespace.info.maxMemoryBytes) {
      namespace.setQuota(Number(maxMemoryBytes));
    }
    return settledInfoOf(namespace);
  }

  private async describe(name: string): Promise<Init<NamespaceInfo>> {
    try {
      return await settledInfoOf(this.namespaces.get(name));
    } catch (error: unknown) {
      if (!(error instanceof PinlistError)) throw error;
      return { name, usedBytes: 0n, reservedBytes: 0n, error: failureOf(error) };
    }
  }
}

async function settledInfoOf(namespace: Namespace): Promise<NamespaceInfo> {
  const { info } = namespace;
  await namespace.settled();
  return info;
}
