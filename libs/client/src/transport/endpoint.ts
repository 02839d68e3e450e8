import { type ChannelCredentials, Client, connectivityState } from '@grpc/grpc-js';

const CHANNEL_OPTIONS: object = {
  'grpc.initial_reconnect_backoff_ms': 50,
  'grpc.max_reconnect_backoff_ms': 500,
  'grpc.keepalive_time_ms': 4000,
  'grpc.keepalive_timeout_ms': 4000,
  'grpc.use_local_subchannel_pool': 1,
  'grpc.enable_retries': 0,
  'grpc.enable_channelz': 0,
  // With HTTP/2's 64 KiB, a large answer would take a round trip for each piece.
  'grpc-node.flow_control_window': 8 * 1024 * 1024,
};

/** As long as the keepalive takes to give up on a peer that was connected. */
const CONNECT_MS: number = 8000;

/** @internal One address. grpc-js waits for a handshake for ever, so this replaces a stalled channel. */
export class Endpoint {
  private client: Client;
  private readonly made: WeakSet<Client> = new WeakSet();
  private connectTimer: NodeJS.Timeout | undefined;

  constructor(
    readonly address: string,
    private readonly security: ChannelCredentials,
    private readonly onStalled: () => void,
  ) {
    this.client = this.newClient();
  }

  /** For a call that starts now. */
  get channel(): Client {
    if (this.state !== connectivityState.READY) {
      this.connectTimer ??= setTimeout(() => this.replaceIfStalled(), CONNECT_MS).unref();
    }
    return this.client;
  }

  /** Also true of one that it has replaced. */
  owns(channel: Client): boolean {
    return this.made.has(channel);
  }

  close(): void {
    clearTimeout(this.connectTimer);
    this.client.close();
  }

  private get state(): connectivityState {
    return this.client.getChannel().getConnectivityState(false);
  }

  private newClient(): Client {
    const client: Client = new Client(this.address, this.security, CHANNEL_OPTIONS);
    this.made.add(client);
    return client;
  }

  private replaceIfStalled(): void {
    this.connectTimer = undefined;
    const { state } = this;
    // After one failure, a channel stays in that state through all its later handshakes.
    if (state !== connectivityState.CONNECTING && state !== connectivityState.TRANSIENT_FAILURE) {
      return;
    }
    this.client.close();
    this.client = this.newClient();
    this.onStalled();
  }
}
