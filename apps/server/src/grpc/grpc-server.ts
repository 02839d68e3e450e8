import type { Http2Server } from 'node:http2';
import { createServer, type Server as TcpServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type ConnectionInjector,
  type handleBidiStreamingCall,
  type handleServerStreamingCall,
  type handleUnaryCall,
  Server,
  ServerCredentials,
} from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import {
  ALL_OPERATIONS,
  asIs,
  FILE_DESCRIPTORS,
  type Operation,
  OPERATIONS,
} from '@pinlist/protocol';
import { Exposure } from '../access/exposure';
import { Admission } from '../access/admission';
import { Backups } from '../dispatch/backups';
import { Dispatcher } from '../dispatch/dispatcher';
import { Watches } from '../dispatch/watches';
import { ServerLimit, Stop } from '../config/limits';
import { tooManyConnections } from '../calls/call';
import { listen } from '../calls/listen';
import { Settings } from '../config/settings';
import { Observer, type Reported } from '../telemetry/observer';
import { sendBackup } from './backup-stream';
import { GrpcCall } from './grpc-call';
import { Health } from './health';
import { screenHeads, UNKNOWN_CALL } from './heads';
import { metering } from './metering';
import { Pipelines } from './pipeline';
import { statusOf } from './status';
import { sendWatch } from './watch-stream';
import { Windows } from './windows';

/** A ping finds the peers that have vanished, whose waiters would take elements. */
const KEEPALIVE_MS: number = 30_000;

type Definitions = ConstructorParameters<typeof ReflectionService>[0];

/** grpc-js has no option for what `screenHeads` and `Windows` do. These private fields allow it. */
interface Internals {
  readonly http2Servers: Map<Http2Server, unknown>;
  readonly handlers: Map<string, unknown>;
}

@Injectable()
export class GrpcServer
  implements OnApplicationBootstrap, OnModuleDestroy, BeforeApplicationShutdown
{
  /** Its `host:port`, once it listens. */
  address: string = '';
  private drained: Promise<unknown> | undefined;
  private readonly server: Server;
  private readonly listener: TcpServer = createServer({ noDelay: true });

  constructor(
    private readonly settings: Settings,
    private readonly dispatcher: Dispatcher,
    private readonly exposure: Exposure,
    private readonly windows: Windows,
    private readonly observer: Observer,
    admission: Admission,
    pipelines: Pipelines,
    backups: Backups,
    watches: Watches,
    health: Health,
  ) {
    this.server = new Server({
      'grpc.max_receive_message_length': ServerLimit.GrpcMessageBytes,
      // Above the server's own limit, which refuses a call where this one would queue it.
      'grpc.max_concurrent_streams': ServerLimit.GrpcCalls + 1000,
      'grpc.keepalive_time_ms': KEEPALIVE_MS,
      'grpc.enable_channelz': 0,
      interceptors: [metering(admission, observer)],
    });
    for (const operation of ALL_OPERATIONS) {
      if (operation.responseStream) continue;
      this.server.register(operation.path, this.unary(operation), asIs, asIs, 'unary');
    }
    const pipeline: handleBidiStreamingCall<Buffer, Buffer> = (stream) => pipelines.serve(stream);
    this.server.register(OPERATIONS.pipeline.path, pipeline, asIs, asIs, 'bidi');
    const backup: handleServerStreamingCall<Buffer, Buffer> = (stream) =>
      sendBackup(stream, backups);
    this.server.register(OPERATIONS.backup.path, backup, asIs, asIs, 'serverStream');
    const watch: handleServerStreamingCall<Buffer, Buffer> = (stream) => sendWatch(stream, watches);
    this.server.register(OPERATIONS.watch.path, watch, asIs, asIs, 'serverStream');
    health.addToServer(this.server);
    this.addReflection();
  }

  async onApplicationBootstrap(): Promise<void> {
    const { address, tls } = this.exposure;
    const injector: ConnectionInjector = this.server.createConnectionInjector(
      tls === undefined
        ? ServerCredentials.createInsecure()
        : ServerCredentials.createSsl(null, [{ cert_chain: tls.cert, private_key: tls.key }]),
    );
    const { http2Servers, handlers } = this.server as unknown as Internals;
    const [http2] = http2Servers.keys();
    screenHeads(http2, handlers, this.observer);
    this.windows.attachTo(http2);
    const { maxConnections } = this.settings;
    this.listener.maxConnections = maxConnections;
    this.listener.on('drop', () =>
      this.observer.refuse(UNKNOWN_CALL, tooManyConnections(maxConnections)),
    );
    this.listener.on('connection', (socket) => injector.injectConnection(socket));
    this.address = await listen(this.listener, address, this.settings.grpcPort, '--grpc-port');
  }

  onModuleDestroy(): void {
    this.listener.close();
    const ended: Promise<unknown> = new Promise((resolve) => this.server.tryShutdown(resolve));
    // A client can put off the end of its call for ever.
    this.drained = Promise.race([ended, sleep(Stop.DrainMs)]);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.drained;
  }

  private unary(operation: Operation): handleUnaryCall<Buffer, Buffer> {
    return (call, respond) => {
      this.dispatcher.dispatch(new GrpcCall(operation, call, call.request)).then(
        (answer) => respond(null, answer),
        (error: unknown) => respond(statusOf(error as Reported)),
      );
    };
  }

  /** The reflection library reads only `fileDescriptorProtos` of each definition. */
  private addReflection(): void {
    const fileDescriptorProtos: Buffer[] = FILE_DESCRIPTORS.map((file) =>
      Buffer.from(file, 'base64'),
    );
    const definitions: unknown = { all: { fileDescriptorProtos } };
    new ReflectionService(definitions as Definitions).addToServer(this.server);
  }
}
