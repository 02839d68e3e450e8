/** Something that may be overdue. */
export interface Timed {
  /** Aborts the signal if the time for that has come. */
  checkClock(): void;
}

const OWNER: unique symbol = Symbol('owner');

type OwnedSignal = AbortSignal & { [OWNER]: Timed };

const PROTOTYPE: ThisType<OwnedSignal> & object = {
  __proto__: AbortSignal.prototype,
  get aborted(): boolean {
    this[OWNER].checkClock();
    return Reflect.get(AbortSignal.prototype, 'aborted', this);
  },
  throwIfAborted(): void {
    if (this.aborted) throw this.reason;
  },
};

/**
 * Has the signal look at the clock whenever it is asked. A timer is not enough: after a pause the
 * handler's own timers may run first, and in a long computation none runs at all.
 */
export function makePunctual(signal: AbortSignal, owner: Timed): AbortSignal {
  Object.setPrototypeOf(signal, PROTOTYPE);
  (signal as OwnedSignal)[OWNER] = owner;
  return signal;
}
