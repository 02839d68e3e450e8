import { Injectable } from '@nestjs/common';
import type { Peer, PeerPipeline } from '@pinlist/cluster';
import {
  BackupChunk,
  type BatchRequest,
  BatchResponse,
  decode,
  encode,
  errorOf,
  type Failure,
  noOwner,
  type Operation,
  OPERATIONS,
  type PinlistError,
  WatchRequest,
} from '@pinlist/protocol';
import { namespaceOf, type Outlet, type StreamedCall } from '../calls/call';
import { Readiness } from '../calls/readiness';
import { ClusterMetrics } from './cluster-metrics';
import type { Observation } from '../telemetry/observer';
import { forwardedBatch, forwardedMetadata } from './forwarding';
import { relayWatch } from './watch-relay';

/** The first byte of a `BatchResponse` that has only its `error`. */
const ERROR_TAG: number = 0x12;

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
    observation: Observation,
    waits: boolean,
  ): Promise<object> {
    const { call, span } = observation;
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
      await observation.idle(answer.finally(() => this.readiness.off('stopping', cancel))),
    );
  }

  async batch(
    upstream: PeerPipeline,
    call: StreamedCall,
    observation: Observation,
  ): Promise<Buffer> {
    // Only the batch knows the parent of its span.
    if (observation.isTraced) observation.batch = call.decode() as BatchRequest;
    this.metrics.forwarded.inc();
    const answer: Buffer = await upstream.send(forwardedBatch(call.request, observation.span));
    if (answer[0] !== ERROR_TAG) return call.hold(answer);
    throw errorOf(decode(BatchResponse, answer).error as Failure);
  }

  /** Passes on the owner's messages no faster than the caller reads them. Rejects with why that has ended. */
  watch(
    peer: Peer,
    request: WatchRequest,
    { call, span }: Observation,
    outlet: Outlet,
    signal: AbortSignal,
  ): Promise<never> {
    const bytes: Buffer = encode(WatchRequest, request);
    const open = (ending: AbortSignal): AsyncIterable<Buffer> => {
      // The owner may have left while the caller was stalled.
      peer.requireConnection(namespaceOf(call));
      return peer.stream(OPERATIONS.watch.path, forwardedMetadata(call, span), bytes, ending);
    };
    const lost: PinlistError = noOwner(
      namespaceOf(call),
      `the stream from ${peer.address} has ended`,
    );
    this.metrics.forwarded.inc();
    return new Promise((_, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason as Error));
      relayWatch(open, outlet, signal).then(
        () => reject(lost),
        (error: unknown) =>
          reject((error as PinlistError).reason === 'OUTCOME_UNKNOWN' ? lost : (error as Error)),
      );
    });
  }

  async *backup(peer: Peer, { call, span }: Observation): AsyncGenerator<Uint8Array, void> {
    this.metrics.forwarded.inc();
    for await (const message of peer.stream(
      OPERATIONS.backup.path,
      forwardedMetadata(call, span),
    )) {
      yield decode(BackupChunk, message).data;
    }
  }
}
