import {
  type Element as ElementMessage,
  type Init,
  invalid,
  type Position as PositionMessage,
  type Ref as RefMessage,
} from '@pinlist/protocol';
import type { Codec } from './codecs';
import type { Claimed, Element, Position, Ref } from './types';

/* Between the client's arguments and the protocol's messages. */

export function refOf(ref: Ref): Init<RefMessage> {
  if (typeof ref === 'bigint') return { handle: ref };
  if (typeof ref !== 'object') throw invalid('a handle must be a bigint');
  return 'handle' in ref ? { handle: ref.handle, ifVersion: ref.ifVersion } : ref;
}

export function gapOf(position: Position | undefined): Init<PositionMessage> | undefined {
  if (position === undefined) return undefined;
  if (typeof position === 'string') return { case: 'end', value: position };
  if ('before' in position) return { case: 'before', value: refOf(position.before) };
  if ('after' in position) return { case: 'after', value: refOf(position.after) };
  if ('index' in position) return { case: 'index', value: position.index };
  if ('cursor' in position) return { case: 'cursor', value: position.cursor };
  throw invalid("a position must be 'front', 'back', {before}, {after}, {index} or {cursor}");
}

/** For an element that was asked for with its value. */
export function elementOf<Value>(
  message: ElementMessage | undefined,
  codec: Codec<Value>,
): Element<Value> {
  return withValue(message, codec.decode(message?.value as Uint8Array));
}

/** It has `attempts` and `lastError` only if the message does. */
export function claimedOf<Value>(message: ElementMessage, codec: Codec<Value>): Claimed<Value> {
  const { attempts, lastError } = message;
  const element: Element<Value> = elementOf(message, codec);
  return (attempts ?? lastError) === undefined ? element : { ...element, attempts, lastError };
}

export function withValue<Value>(
  message: ElementMessage | undefined,
  value: Value,
): Element<Value> {
  const { handle, version, table, key } = message as ElementMessage;
  return { handle, value, version, table, key };
}
