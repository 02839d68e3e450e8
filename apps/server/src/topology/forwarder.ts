import { Injectable } from '@nestjs/common';
import type { Peer } from '@pinlist/cluster';
import { BackupChunk, decode, encode, type Operation, OPERATIONS } from '@pinlist/protocol';
import type { Call, Headers } from '../dispatch/call';
import { Readiness } from '../readiness';
import { ClusterMetrics } from '../telemetry/cluster-metrics';
import type { Observation } from '../telemetry/observer';
import { forwardedMetadata } from './forwarding';

/** Sends calls on to another node, with the caller's token, deadline and trace. */
@Injectable()
export class Forwarder {
  constructor(
    private readonly readiness: Readiness,
    private readonly metrics: ClusterMetrics,
  ) {}

  /** A call that `waits` is cancelled when its caller goes or this node stops. Any other runs to its end. */
  async unary(
    peer: Peer,
    operation: Operation,
    request: object,
    call: Call<unknown>,
    { span }: Observation,
    waits: boolean,
  ): Promise<object> {
    let cancel: () => void = () => undefined;
    this.metrics.forwarded.inc();
    const answer: Promise<Buffer> = peer.unary({
      path: operation.path,
      request: encode(operation.request, request),
      metadata: forwardedMetadata(call, span),
      deadlineMs: call.deadlineMs,
      started: (cancelCall) => (cancel = cancelCall),
    });
    if (!waits) return decode(operation.response, await answer);
    call.onGone(cancel);
    this.readiness.on('stopping', cancel);
    return decode(
      operation.response,
      await answer.finally(() => this.readiness.off('stopping', cancel)),
    );
  }

  async *backup(peer: Peer, call: Headers): AsyncGenerator<Uint8Array, void> {
    this.metrics.forwarded.inc();
    for await (const message of peer.stream(OPERATIONS.backup.path, forwardedMetadata(call))) {
      yield decode(BackupChunk, message).data;
    }
  }
}
