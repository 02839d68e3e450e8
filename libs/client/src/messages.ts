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
  // The encoder also takes a handle as decimal text, which is how JSON has it.
  if (typeof ref === 'bigint' || typeof ref === 'string') return { handle: ref };
  if (typeof ref !== 'object') throw invalid('a handle must be a bigint, or its digits as text');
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
  return (attempts ?? lastError) === undefined
    ? element
    : Object.assign(element, { attempts, lastError });
}

export function withValue<Value>(
  message: ElementMessage | undefined,
  value: Value,
): Element<Value> {
  const { handle, version, table, key } = message as ElementMessage;
  return withToJson({ handle, value, version, table, key });
}

/** JSON has no bigint, so the handle and the version become decimal text, as they are over HTTP. */
export function jsonOf(element: Element<unknown>): object {
  return { ...element, handle: String(element.handle), version: String(element.version) };
}

const TO_JSON: PropertyDescriptor = {
  value(this: Element<unknown>): object {
    return jsonOf(this);
  },
};

/** For `JSON.stringify`. The method is hidden, so the element stays a plain object. */
export function withToJson<Named extends Pick<Element, 'handle' | 'version'>>(
  element: Named,
): Named {
  return Object.defineProperty(element, 'toJSON', TO_JSON);
}
