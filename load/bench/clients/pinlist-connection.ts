import { type ClientHttp2Session, type ClientHttp2Stream, connect } from 'node:http2';
import {
  BatchRequest,
  BatchResponse,
  decode,
  encode,
  type Init,
  type Op,
  OPERATIONS,
  type Result,
} from '@pinlist/protocol';
import { onCleanup, type Pinlist } from '../processes';
import type { Connection, Pending, Request } from './connection';

const FRAME_HEAD: number = 5;
/** Field 1, delimited: `results` in a response, and `error` in a result. */
const FIRST_FIELD: number = 0x0a;

export function framed(message: Buffer): Buffer {
  const head: Buffer = Buffer.alloc(FRAME_HEAD);
  head.writeUInt32BE(message.length, 1);
  return Buffer.concat([head, message]);
}

export function batchOf(ops: Init<Op>[]): Request {
  return { bytes: framed(encode(BatchRequest, { ops })), ops: ops.length };
}

function hasFailure(answer: Buffer): boolean {
  for (let at: number = 0; at < answer.length;) {
    if (answer[at++] !== FIRST_FIELD) return true;
    let length: number = 0;
    let shift: number = 0;
    do {
      length |= (answer[at] & 0x7f) << shift;
      shift += 7;
    } while (answer[at++] >= 0x80);
    if (answer[at] === FIRST_FIELD) return true;
    at += length;
  }
  return false;
}

/** A Pipeline stream on bare HTTP/2. */
export class PinlistConnection implements Connection {
  private readonly stream: ClientHttp2Stream;
  private received: Buffer = Buffer.alloc(0);
  private pending: Pending | undefined;

  constructor({ grpc }: Pick<Pinlist, 'grpc'>) {
    const session: ClientHttp2Session = connect(`http://${grpc}`);
    this.stream = session.request({
      ':method': 'POST',
      ':path': OPERATIONS.pipeline.path,
      'content-type': 'application/grpc',
      te: 'trailers',
    });
    this.stream.on('data', (chunk: Buffer) => this.receive(chunk));
    for (const source of [session, this.stream]) {
      source.on('error', (error: Error) => this.pending?.reject(error));
    }
    this.stream.on('close', () => this.pending?.reject(new Error('the stream was closed')));
    onCleanup(() => session.destroy());
  }

  send({ bytes }: Request): Promise<Buffer> {
    this.stream.write(bytes);
    return new Promise((resolve, reject) => (this.pending = { resolve, reject }));
  }

  async run(ops: Init<Op>[]): Promise<Result[]> {
    return decode(BatchResponse, await this.send(batchOf(ops))).results;
  }

  private receive(chunk: Buffer): void {
    const received: Buffer =
      this.received.length === 0 ? chunk : Buffer.concat([this.received, chunk]);
    const isWhole: boolean =
      received.length >= FRAME_HEAD && received.length === FRAME_HEAD + received.readUInt32BE(1);
    this.received = isWhole ? received.subarray(0, 0) : received;
    if (!isWhole) return;
    const answer: Buffer = received.subarray(FRAME_HEAD);
    if (!hasFailure(answer)) return this.pending?.resolve(answer);
    const { error, results } = decode(BatchResponse, answer);
    const failure: unknown = error ?? results.find((result) => result.case === 'error');
    this.pending?.reject(new Error(`pinlist refused: ${JSON.stringify(failure)}`));
  }
}
