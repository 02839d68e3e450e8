import type { Server } from 'node:http';
import { type Socket, Server as TcpServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Server as TlsServer } from 'node:tls';
import { Injectable } from '@nestjs/common';
import { buffersFull } from '@pinlist/protocol';
import type { FastifyReply } from 'fastify';
import { Admission } from '../access/admission';
import { callerGone, tooManyConnections } from '../calls/call';
import { Readiness } from '../calls/readiness';
import { Stop } from '../config/limits';
import { Settings } from '../config/settings';
import { Observer } from '../telemetry/observer';
import { Connection } from './connection';
import { sendPreflight } from './cors';
import { HttpArrival, unreadable } from './http-arrival';
import { malformed, rawProblem, sendProblem } from './problem';

/** Connections over the limit are told so, up to this many. Any more are closed unanswered. */
const SPARE_CONNECTIONS: number = 256;

/** Between two requests a busy connection looks idle, so a drain gives the next one time to come. */
const IDLE_GRACE_MS: number = 250;

/** The connections of the HTTP port: their number, their faults and their end. */
@Injectable()
export class Connections {
  private readonly bySocket: WeakMap<Socket, Connection> = new WeakMap();
  private readonly open: Set<Connection> = new Set();
  /** Also those that are still in their TLS handshake. */
  private count: number = 0;
  private isDraining: boolean = false;

  constructor(
    private readonly settings: Settings,
    private readonly admission: Admission,
    private readonly observer: Observer,
    readiness: Readiness,
  ) {
    // Waiters are answered at this event, which comes before `drain`.
    readiness.on('stopping', () => (this.isDraining = true));
  }

  attachTo(server: Server): void {
    const { maxConnections } = this.settings;
    server.maxConnections = maxConnections + SPARE_CONNECTIONS;
    // Else Node drops the answer to a client that shuts its side down after sending, as `nc` does.
    Object.assign(server, { httpAllowHalfOpen: true });
    server.on('connection', (socket: Socket) => {
      this.count++;
      socket.once('close', () => this.count--);
    });
    const opened: string = server instanceof TlsServer ? 'secureConnection' : 'connection';
    server.prependListener(opened, (socket: Socket) => this.add(socket));
    server.on('drop', () =>
      this.observer.refuse(unreadable(false), tooManyConnections(maxConnections)),
    );
    server.on('clientError', ({ code = '' }: NodeJS.ErrnoException, socket: Socket) =>
      this.refuseMalformed(code, socket),
    );
  }

  of(socket: Socket): Connection {
    return this.bySocket.get(socket) as Connection;
  }

  /** Whether it is within `--max-connections`. */
  givePlace(connection: Connection): boolean {
    return (connection.hasPlace ||= this.count <= this.settings.maxConnections);
  }

  /** During a drain, the answer to a connection's latest request is its last. */
  closeIfDraining(reply: FastifyReply): void {
    if (!this.isDraining) return;
    const connection: Connection = this.of(reply.request.socket);
    if (connection.latestRequest === reply.request.id) connection.closeAfter(reply);
  }

  answerPreflight(reply: FastifyReply): void {
    this.observer.serve(new HttpArrival(reply.request));
    sendPreflight(reply);
  }

  /** Answers a request that will not be dispatched. */
  refuse(reply: FastifyReply, thrown: unknown): void {
    this.closeIfDraining(reply);
    sendProblem(reply, this.observer.refuse(new HttpArrival(reply.request), thrown));
  }

  /** The same for one whose body is unread. Closing the connection stops its sender. */
  refuseAndClose(reply: FastifyReply, thrown: unknown): void {
    const connection: Connection = this.of(reply.request.socket);
    if (connection.upload?.reply === reply) connection.stopUpload();
    connection.closeAfter(reply);
    this.refuse(reply, thrown);
  }

  async drain(server: Server): Promise<void> {
    // What has arrived meanwhile is read before an immediate runs.
    setInterval(() => setImmediate(() => this.closeIdle()), IDLE_GRACE_MS).unref();
    // The HTTP server's own `close` would reset the connections that look idle.
    const ended: Promise<unknown> = new Promise((resolve) =>
      TcpServer.prototype.close.call(server, resolve),
    );
    // A client can put off the end of its request for ever.
    await Promise.race([ended, sleep(Stop.DrainMs)]);
  }

  private closeIdle(): void {
    for (const { isIdle, socket } of this.open) if (isIdle) socket.destroy();
  }

  private add(socket: Socket): void {
    const connection: Connection = new Connection(
      socket,
      this.admission.hold(() => socket.destroy()),
    );
    this.bySocket.set(socket, connection);
    this.open.add(connection);
    socket.once('close', () => this.remove(connection));
  }

  private remove(connection: Connection): void {
    const { holding } = connection;
    const reply: FastifyReply | undefined = connection.stopUpload();
    this.open.delete(connection);
    holding.close();
    if (reply === undefined) return;
    const arrival: HttpArrival = new HttpArrival(reply.request);
    this.observer.refuse(arrival, holding.wasCutOff ? buffersFull() : callerGone());
  }

  private refuseMalformed(code: string, socket: Socket): void {
    const connection: Connection | undefined = this.bySocket.get(socket);
    // A connection that was never used has made no request to refuse.
    if (connection === undefined || socket.destroyed || socket.bytesRead === 0) {
      return void socket.destroy();
    }
    const reply: FastifyReply | undefined = connection.upload?.reply;
    if (reply?.request.raw.complete === false) this.refuseAndClose(reply, malformed(code));
    else if (!connection.isClosing) {
      connection.closeWith(rawProblem(this.observer.refuse(unreadable(true), malformed(code))));
    }
  }
}
