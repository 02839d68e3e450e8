import { type ClientHttp2Session, connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { OPERATIONS, type RpcName } from '@pinlist/protocol';
import type { Server } from './server';

/* Clients that can misbehave, as `fetch` and grpc-js will not. */

const opened: { destroy(): unknown }[] = [];

export function hangUpAll() {
  for (const connection of opened.splice(0)) connection.destroy();
}

afterEach(hangUpAll);

export function httpSocket(server: Server) {
  const socket = connect(Number(new URL(server.http).port), '127.0.0.1');
  opened.push(socket);
  return socket.on('error', () => undefined);
}

export function httpHead(line: string, bodyBytes = 0) {
  return `${line} HTTP/1.1\r\nhost: localhost\r\ncontent-length: ${bodyBytes}\r\n\r\n`;
}

export function grpcSession(server: Server) {
  const session = connectHttp2(`http://${server.grpc}`, { maxSessionMemory: 4096 });
  opened.push(session);
  return session.on('error', () => undefined);
}

export function grpcStream(session: ClientHttp2Session, name: RpcName, metadata = {}) {
  const headers = { ':method': 'POST', 'content-type': 'application/grpc', te: 'trailers' };
  return session
    .request({ ...headers, ...metadata, ':path': OPERATIONS[name].path })
    .on('error', () => undefined);
}

/** A gRPC message, which may announce more than it has. */
export function framed(message: Buffer, length = message.length) {
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(length, 1);
  return Buffer.concat([prefix, message]);
}
