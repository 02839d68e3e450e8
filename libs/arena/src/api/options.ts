import { ArenaError } from '../errors';
import { DEFAULT_CLASS, type ElementClass } from './classes';
import { type Codec, codecs } from './codecs';

/* No compiler checks a caller in JavaScript, and a wrong option must not pass for an absent one. */

export function classNameOf(options: { readonly class?: ElementClass }): string {
  requireObject(options);
  const given: { readonly name?: unknown } = options.class ?? { name: DEFAULT_CLASS };
  if (typeof given.name === 'string') return given.name;
  const rule: string = 'class must be what arena.classes.create or arena.classes.get returns';
  throw new ArenaError('INVALID_ARGUMENT', `${rule}, not this ${typeof given}`);
}

export function codecOf(options: { readonly codec?: Codec<unknown> }): Codec<unknown> {
  const given: Partial<Codec<unknown>> = options.codec ?? codecs.bytes;
  if (typeof given.encode === 'function' || typeof given.decode === 'function') {
    return given as Codec<unknown>;
  }
  const examples: string = 'such as codecs.text or codecs.json()';
  throw new ArenaError('INVALID_ARGUMENT', `codec must have encode and decode, ${examples}`);
}

function requireObject(options: unknown): void {
  if (typeof options === 'object' && options !== null) return;
  throw new ArenaError('INVALID_ARGUMENT', `options must be an object, not this ${typeof options}`);
}
