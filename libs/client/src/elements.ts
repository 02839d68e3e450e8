import type { Codec } from './codecs';
import { CALL, KnownOptions, type PlainCalls, plainCalls } from './known-options';
import { elementOf, refOf, withValue } from './messages';
import type { Sender } from './transport/sender';
import type { CallOptions, Element, ElementDetails, Handle, Place, Ref } from './types';

export interface VersionOptions extends CallOptions {
  /** Refuse unless the element has this version. */
  readonly ifVersion?: bigint;
}

export interface RequeueOptions extends VersionOptions {
  /** It waits this long, and then goes to the back. Without a delay it goes to the front. */
  readonly delayMs?: number;
  /** Becomes its `lastError`. 1 KiB at most. */
  readonly error?: string;
  /** Take the attempt back. */
  readonly unstarted?: boolean;
  /** Send it to the dead list at once. */
  readonly dead?: boolean;
}

const PLAIN: PlainCalls<'get' | 'inspect' | 'placesOf' | 'expire' | 'delete'> = plainCalls(
  "an element's",
  ['get', 'inspect', 'placesOf', 'expire', 'delete'],
);

const VERSION: KnownOptions<VersionOptions> = new KnownOptions("an element's update or renew", {
  ifVersion: true,
  ...CALL,
});

const REQUEUE: KnownOptions<RequeueOptions> = new KnownOptions('requeue', {
  ifVersion: true,
  delayMs: true,
  error: true,
  unstarted: true,
  dead: true,
  ...CALL,
});

/** Elements, wherever they are. */
export class Elements<Value = string> {
  /** @internal */
  constructor(
    private readonly sender: Sender,
    private readonly codec: Codec<Value>,
  ) {}

  get(element: Ref, options?: CallOptions): Promise<Element<Value>> {
    PLAIN.get.warn(options);
    return this.sender.send(
      'getElement',
      () => ({ element: refOf(element) }),
      (found) => elementOf(found.element, this.codec),
      options,
    );
  }

  /** The element with its places, its timers, its attempts and its last error. */
  inspect(element: Ref, options?: CallOptions): Promise<ElementDetails<Value>> {
    return this.sender.send(
      'getElement',
      () => {
        PLAIN.inspect.require(options);
        return { element: refOf(element) };
      },
      ({ element: found, ...details }) => Object.assign(elementOf(found, this.codec), details),
      options,
    );
  }

  /** Its index on each list that it is on. */
  placesOf(element: Ref, options?: CallOptions): Promise<Place[]> {
    PLAIN.placesOf.warn(options);
    return this.sender.send(
      'getElement',
      () => ({ element: refOf(element), omitValues: true }),
      ({ lists }) => lists,
      options,
    );
  }

  /** It keeps its handle, its places and its lease, and gets a new version. */
  update(handle: Handle, value: Value, options?: VersionOptions): Promise<Element<Value>> {
    VERSION.warn(options);
    return this.sender.held.updating(handle, () =>
      this.sender.send(
        'update',
        () => ({
          handle,
          value: this.codec.encode(value),
          ifVersion: options?.ifVersion,
          omitValues: true,
        }),
        ({ element }) => withValue(element, value),
        options,
      ),
    );
  }

  /** Sets its lease to run out `leaseMs` from now. */
  renew(handle: Handle, leaseMs: number, options?: VersionOptions): Promise<void> {
    VERSION.warn(options);
    return this.sender.send(
      'renew',
      () => ({ handle, leaseMs, ifVersion: options?.ifVersion, omitValues: true }),
      () => undefined,
      options,
    );
  }

  /** Ends its lease, and gives it back. Returns the list that it is on now. */
  requeue(handle: Handle, options: RequeueOptions = {}): Promise<string> {
    const call: Promise<string> = this.sender.send(
      'requeue',
      () => {
        REQUEUE.require(options);
        return { ...options, handle };
      },
      ({ list }) => list,
      options,
    );
    this.sender.held.moving(handle, call);
    return call;
  }

  /** Has it deleted `ttlMs` from now, or never. */
  expire(element: Ref, ttlMs: number | 'never', options?: CallOptions): Promise<void> {
    return this.sender.send(
      'expire',
      () => {
        PLAIN.expire.require(options);
        return { element: refOf(element), ...(ttlMs === 'never' ? { never: true } : { ttlMs }) };
      },
      () => undefined,
      options,
    );
  }

  /** Takes it off every list and out of its table. */
  delete(element: Ref, options?: CallOptions): Promise<void> {
    PLAIN.delete.warn(options);
    return this.sender.send(
      'deleteElement',
      () => ({ element: refOf(element), omitValues: true }),
      () => undefined,
      options,
    );
  }
}
