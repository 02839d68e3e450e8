import { constants, type ServerHttp2Stream } from 'node:http2';
import type { Metadata, ServerInterceptingCall, ServerInterceptor } from '@grpc/grpc-js';
import {
  ALL_OPERATIONS,
  buffersFull,
  type Code,
  CODES,
  errorOf,
  invalid,
  type Operation,
  type PinlistError,
  refusal,
  requestTooLarge,
} from '@pinlist/protocol';
import type { Admission } from '../access/admission';
import type { Holding } from '../calls/buffers';
import { type Arrival, callerGone } from '../calls/call';
import { ServerLimit } from '../config/limits';
import type { Observer } from '../telemetry/observer';
import { Inflow } from './inflow';
import { statusOf } from './status';

/** grpc-js shows a message only once it is whole. These private fields of its call show more. */
interface Internals {
  readonly stream: ServerHttp2Stream;
  readonly metadata: Metadata;
  /** From then on grpc-js drops what still comes. */
  readonly cancelled: boolean;
}

/** The memory of one call. */
export interface Account {
  readonly stream: ServerHttp2Stream;
  readonly holding: Holding;
  readonly inflow: Inflow;
  /** Whether its end was reported, or will be by its handler. */
  isReported: boolean;
  /** Ends the call. A handler that may owe answers puts its own here. */
  refuse: (error: PinlistError) => void;
}

/** Not a WeakMap, whose values would keep every call alive until a full collection. */
const ACCOUNT: string = 'pinlist.account';

const BY_PATH: Map<string, Operation> = new Map(ALL_OPERATIONS.map((each) => [each.path, each]));

/** By the metadata that a handler is given. */
export function accountOf(metadata: Metadata): Account {
  return metadata.getOpaque(ACCOUNT) as Account;
}

export function headerIn(metadata: Metadata, name: string): string | undefined {
  const values: unknown[] = metadata.get(name);
  return values.length === 0 ? undefined : values.join(', ');
}

/**
 * Why a call is over that no handler ended. grpc-js ends some by itself, and only the status that
 * it sent tells of that. Undefined if the caller just left, between two messages.
 */
export function causeOfEnd({ stream, holding, inflow }: Account): PinlistError | undefined {
  if (holding.wasCutOff) return buffersFull();
  // Node's types do not say that `sentHeaders` is undefined at first.
  const sent: Partial<Pick<ServerHttp2Stream, 'sentHeaders' | 'sentTrailers'>> = stream;
  const status: unknown = (sent.sentTrailers ?? sent.sentHeaders)?.['grpc-status'];
  if (status === undefined) return inflow.hasUntaken ? callerGone() : undefined;
  const code: Code = CODES[Number(status)];
  if (code === 'RESOURCE_EXHAUSTED') return requestTooLarge();
  if (code === 'DEADLINE_EXCEEDED') {
    return errorOf({ code, reason: code, detail: 'the deadline has passed' });
  }
  // grpc-js says INTERNAL or UNIMPLEMENTED, but a caller's mistake must not look like a fault here.
  return invalid('the compression or the timeout of the call cannot be read');
}

/** Counts the open calls, and each one's bytes as they arrive. Reports a call that ends before it is whole. */
export function metering(admission: Admission, observer: Observer): ServerInterceptor {
  let openCalls: number = 0;
  return ({ path }, call) => {
    const internals: Internals = call as unknown as Internals;
    const { stream, metadata } = internals;
    const holding: Holding = admission.hold(() => {
      stream.close(constants.NGHTTP2_ENHANCE_YOUR_CALM);
      stream.destroy();
    });
    const inflow: Inflow = new Inflow();
    const arrival = (): Arrival => ({
      transport: 'grpc',
      operation: BY_PATH.get(path),
      header: (name) => headerIn(metadata, name),
    });
    const account: Account = {
      stream,
      holding,
      inflow,
      isReported: false,
      refuse: (error) => {
        if (account.isReported) return;
        account.isReported = true;
        call.sendStatus(statusOf(observer.refuse(arrival(), error)));
      },
    };
    const receive = (chunk: Buffer): void => {
      if (internals.cancelled) return;
      holding.add(inflow.add(chunk));
      try {
        if (inflow.messageBytes > ServerLimit.GrpcMessageBytes) throw requestTooLarge();
        admission.check(holding, inflow.messageBytes, () => headerIn(metadata, 'authorization'));
      } catch (error: unknown) {
        stream.pause();
        account.refuse(error as PinlistError);
      }
    };
    metadata.setOpaque(ACCOUNT, account);
    // First, as grpc-js would refuse too long a message without a reason.
    stream.prependListener('data', receive).once('close', () => {
      openCalls--;
      holding.close();
      if (account.isReported || !BY_PATH.has(path)) return;
      account.isReported = true;
      observer.refuse(arrival(), causeOfEnd(account) ?? callerGone());
    });
    if (++openCalls > ServerLimit.GrpcCalls) {
      account.refuse(
        refusal('TOO_MANY', `a server can have ${ServerLimit.GrpcCalls} open gRPC calls`),
      );
    }
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- grpc-js uses only its interface.
    return call as ServerInterceptingCall;
  };
}
