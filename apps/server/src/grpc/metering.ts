import { constants, type ServerHttp2Stream } from 'node:http2';
import type { Metadata, ServerInterceptingCall, ServerInterceptor } from '@grpc/grpc-js';
import { type PinlistError, refusal } from '@pinlist/protocol';
import type { Admission } from '../dispatch/admission';
import type { Holding } from '../dispatch/buffers';
import { ServerLimit } from '../limits';
import { statusOf } from './status';

/** grpc-js shows a message only once it is whole. These private fields of its call show more. */
interface Internals {
  readonly stream: ServerHttp2Stream;
  readonly metadata: Metadata;
}

/** What gRPC puts before each message. */
export const FRAME_BYTES: number = 5;

const holdings: WeakMap<Metadata, Holding> = new WeakMap();

/** By the metadata that a handler is given. */
export function holdingOf(metadata: Metadata): Holding {
  return holdings.get(metadata) as Holding;
}

export function headerIn(metadata: Metadata, name: string): string | undefined {
  const values: unknown[] = metadata.get(name);
  return values.length === 0 ? undefined : values.join(', ');
}

/** Counts the open calls, and each one's bytes as they arrive. */
export function metering(admission: Admission): ServerInterceptor {
  let openCalls: number = 0;
  return (_method, call) => {
    const { stream, metadata } = call as unknown as Internals;
    const holding: Holding = admission.hold(() => {
      stream.close(constants.NGHTTP2_ENHANCE_YOUR_CALM);
      stream.destroy();
    });
    const receive = ({ length }: Buffer): void => {
      try {
        admission.receive(holding, length, () => headerIn(metadata, 'authorization'));
      } catch (error: unknown) {
        stream.off('data', receive);
        call.sendStatus(statusOf(error as PinlistError));
      }
    };
    holdings.set(metadata, holding);
    stream.on('data', receive).once('close', () => {
      openCalls--;
      holding.close();
    });
    if (++openCalls > ServerLimit.GrpcCalls) {
      call.sendStatus(
        statusOf(refusal('TOO_MANY', `a server can have ${ServerLimit.GrpcCalls} open gRPC calls`)),
      );
    }
    return call as ServerInterceptingCall;
  };
}
