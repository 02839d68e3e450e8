import type { ClientDuplexStream, Metadata, StatusObject } from '@grpc/grpc-js';
import { asIs, OPERATIONS, outcomeUnknown, type PinlistError } from '@pinlist/protocol';
import type { Peer } from './peer';

interface Unanswered {
  readonly resolve: (answer: Buffer) => void;
  readonly reject: (error: PinlistError) => void;
}

/** A Pipeline to another node. Batches and answers pass as they are, undecoded. */
export class PeerPipeline {
  isBroken: boolean = false;
  private readonly stream: ClientDuplexStream<Buffer, Buffer>;
  private readonly unanswered: Unanswered[] = [];

  constructor(peer: Peer, metadata: Metadata) {
    this.stream = peer.client.makeBidiStreamRequest(OPERATIONS.pipeline.path, asIs, asIs, metadata);
    peer.track(this.stream);
    this.stream.on('data', (answer: Buffer) => this.unanswered.shift()?.resolve(answer));
    this.stream.on('error', () => undefined);
    this.stream.on('status', (status: StatusObject) => {
      this.isBroken = true;
      // A node sends the answers that it owes before its status, and they may still be buffered.
      while ((this.stream.read() as Buffer | null) !== null);
      // But grpc-js lets an error overtake answers, so even a refusal says nothing of these batches.
      const error: PinlistError = outcomeUnknown(
        `the Pipeline to ${peer.address} ended: ${status.details}`,
      );
      for (const { reject } of this.unanswered.splice(0)) reject(error);
    });
  }

  send(batch: Buffer): Promise<Buffer> {
    this.stream.write(batch);
    return new Promise((resolve, reject) => this.unanswered.push({ resolve, reject }));
  }

  /** While the caller does not read, neither does this node. */
  setFlowing(isFlowing: boolean): void {
    if (isFlowing) this.stream.resume();
    else this.stream.pause();
  }

  close(): void {
    this.stream.cancel();
  }
}
