import {
  type ChannelCredentials,
  Client,
  type ClientReadableStream,
  type ClientUnaryCall,
  connectivityState,
  type Metadata,
} from '@grpc/grpc-js';
import {
  asIs,
  errorOfStatus,
  noOwner,
  outcomeUnknown,
  type PinlistError,
  type Status,
  STATUS_DETAILS_KEY,
} from '@pinlist/protocol';

const LAST_ANSWERS_MS: number = 500;

const CHANNEL_OPTIONS: object = {
  'grpc.initial_reconnect_backoff_ms': 50,
  'grpc.max_reconnect_backoff_ms': 500,
  'grpc.keepalive_time_ms': 10_000,
  'grpc.use_local_subchannel_pool': 1,
  // It would send a call again that it takes to be unseen. That is decided here.
  'grpc.enable_retries': 0,
  'grpc.enable_http_proxy': 0,
  'grpc.enable_channelz': 0,
  // With HTTP/2's 64 KiB, a large answer would take a round trip for each piece.
  'grpc-node.flow_control_window': 8 * 1024 * 1024,
};

export interface Forward {
  readonly path: string;
  readonly request: Buffer;
  readonly metadata: Metadata;
  readonly deadlineMs: number;
  /** Is given the way to cancel the call. */
  readonly started: (cancel: () => void) => void;
}

/** The connection to another node. */
export class Peer {
  readonly client: Client;
  private isClosed: boolean = false;
  private readonly calls: Set<{ cancel(): void }> = new Set();

  constructor(
    readonly address: string,
    security: ChannelCredentials,
  ) {
    this.client = new Client(address, security, CHANNEL_OPTIONS);
  }

  /** Starts to connect if need be. Nothing is sent before, so a node that is down leaves no doubt. */
  requireConnection(namespace: string): void {
    if (this.isClosed) throw noOwner(namespace, `${this.address} has left`);
    if (this.client.getChannel().getConnectivityState(true) === connectivityState.READY) return;
    throw noOwner(namespace, `this node has no connection to ${this.address}`);
  }

  unary({ path, request, metadata, deadlineMs: deadline, started }: Forward): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const call: ClientUnaryCall = this.client.makeUnaryRequest(
        path,
        asIs,
        asIs,
        request,
        metadata,
        { deadline },
        (status, answer) => {
          if (status === null) resolve(answer as Buffer);
          else reject(this.errorOf(status));
        },
      );
      this.track(call);
      started(() => call.cancel());
    });
  }

  /** Once `signal` aborts, the call is cancelled. */
  async *stream(
    path: string,
    metadata: Metadata,
    request: Buffer = Buffer.alloc(0),
    signal?: AbortSignal,
  ): AsyncGenerator<Buffer, void> {
    const call: ClientReadableStream<Buffer> = this.client.makeServerStreamRequest(
      path,
      asIs,
      asIs,
      request,
      metadata,
    );
    this.track(call);
    signal?.addEventListener('abort', () => call.cancel());
    try {
      yield* call as AsyncIterable<Buffer>;
    } catch (error: unknown) {
      throw this.errorOf(error as Status);
    } finally {
      call.on('error', () => undefined).cancel();
    }
  }

  /** The call is cancelled if the peer retires. */
  track(call: { cancel(): void; on(event: 'status', listener: () => void): unknown }): void {
    this.calls.add(call);
    call.on('status', () => this.calls.delete(call));
  }

  /** What the peer said itself stands. After anything else, the call may or may not have run. */
  errorOf(status: Status): PinlistError {
    const error: PinlistError = errorOfStatus(status);
    if (status.metadata?.get(STATUS_DETAILS_KEY).length === 1) return error;
    return outcomeUnknown(`the call to ${this.address} ended with ${error.code}`);
  }

  /** For a node that has left. One that drained still sends its last answers; one that hangs never would. */
  retire(): void {
    this.isClosed = true;
    setTimeout(() => {
      for (const call of this.calls) call.cancel();
      this.client.close();
    }, LAST_ANSWERS_MS).unref();
  }
}
