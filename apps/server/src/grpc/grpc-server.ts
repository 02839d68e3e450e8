import { createServer, type Server as TcpServer } from 'node:net';
import {
  type ConnectionInjector,
  type handleBidiStreamingCall,
  type handleServerStreamingCall,
  type handleUnaryCall,
  Server,
  ServerCredentials,
} from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { Injectable } from '@nestjs/common';
import {
  ALL_OPERATIONS,
  asIs,
  FILE_DESCRIPTORS,
  type Operation,
  OPERATIONS,
  type PinlistError,
} from '@pinlist/protocol';
import { HealthImplementation } from 'grpc-health-check';
import { Exposure } from '../access/exposure';
import { Admission } from '../dispatch/admission';
import { Dispatcher } from '../dispatch/dispatcher';
import { ServerLimit } from '../limits';
import { listen } from '../listen';
import { Readiness } from '../readiness';
import { Settings } from '../settings';
import { sendBackup } from './backup-stream';
import { GrpcCall } from './grpc-call';
import { metering } from './metering';
import { Pipelines } from './pipeline';
import { statusOf } from './status';

const SERVICE: string = 'pinlist.v1.Pinlist';
/** A ping finds the peers that have vanished, whose waiters would take elements. */
const KEEPALIVE_MS: number = 30_000;

type Definitions = ConstructorParameters<typeof ReflectionService>[0];

@Injectable()
export class GrpcServer {
  private readonly server: Server;
  private readonly listener: TcpServer = createServer({ noDelay: true });

  constructor(
    private readonly settings: Settings,
    private readonly dispatcher: Dispatcher,
    private readonly readiness: Readiness,
    private readonly exposure: Exposure,
    admission: Admission,
    pipelines: Pipelines,
  ) {
    this.server = new Server({
      'grpc.max_receive_message_length': ServerLimit.GrpcMessageBytes,
      // Above the server's own limit, which refuses a call where this one would queue it.
      'grpc.max_concurrent_streams': ServerLimit.GrpcCalls + 1000,
      'grpc.keepalive_time_ms': KEEPALIVE_MS,
      'grpc.enable_channelz': 0,
      interceptors: [metering(admission)],
    });
    for (const operation of ALL_OPERATIONS) {
      if (operation.responseStream) continue;
      this.server.register(operation.path, this.unary(operation), asIs, asIs, 'unary');
    }
    const pipeline: handleBidiStreamingCall<Buffer, Buffer> = (stream) => pipelines.serve(stream);
    this.server.register(OPERATIONS.pipeline.path, pipeline, asIs, asIs, 'bidi');
    const backup: handleServerStreamingCall<Buffer, Buffer> = (stream) =>
      void sendBackup(stream, dispatcher);
    this.server.register(OPERATIONS.backup.path, backup, asIs, asIs, 'serverStream');
    this.addHealth();
    this.addReflection();
  }

  listen(): Promise<string> {
    const { address, tls } = this.exposure;
    const injector: ConnectionInjector = this.server.createConnectionInjector(
      tls === undefined
        ? ServerCredentials.createInsecure()
        : ServerCredentials.createSsl(null, [{ cert_chain: tls.cert, private_key: tls.key }]),
    );
    this.listener.maxConnections = this.settings.maxConnections;
    this.listener.on('connection', (socket) => injector.injectConnection(socket));
    return listen(this.listener, address, this.settings.grpcPort, '--grpc-port');
  }

  /** Settles when every call has ended, which a client can put off for ever. */
  drain(): Promise<unknown> {
    this.listener.close();
    return new Promise((resolve) => this.server.tryShutdown(resolve));
  }

  private unary(operation: Operation): handleUnaryCall<Buffer, Buffer> {
    return (call, respond) => {
      this.dispatcher.dispatch(operation, new GrpcCall(operation, call, call.request)).then(
        (answer) => respond(null, answer),
        (error: unknown) => respond(statusOf(error as PinlistError)),
      );
    };
  }

  private addHealth(): void {
    const health: HealthImplementation = new HealthImplementation();
    const report = (status: 'SERVING' | 'NOT_SERVING'): void => {
      for (const service of ['', SERVICE]) health.setStatus(service, status);
    };
    report('NOT_SERVING');
    this.readiness.on('ready', () => report('SERVING'));
    this.readiness.on('stopping', () => report('NOT_SERVING'));
    health.addToServer(this.server);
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
