import type { PinlistError } from '@pinlist/protocol';
import type { Element } from '../types';

export interface WatchOptions {
  /** The elements in each view; 100 by default. */
  readonly limit?: number;
  /** The view starts this many places after the front. */
  readonly offset?: number;
  /** Count from the back, and show the last element first. */
  readonly reverse?: boolean;
  /** Leave each element's `value` undefined. */
  readonly omitValues?: boolean;
  /** Ends the loop, without an error. */
  readonly signal?: AbortSignal;
  /** Called once for each outage. The last view may be out of date from then until the next one. */
  readonly onDisconnect?: (error: PinlistError) => void;
}

/** The watched stretch of a list, at one moment. It never changes. */
export interface View<Value = string> {
  readonly list: string;
  readonly elements: readonly Element<Value>[];
  /** Of the whole list. */
  readonly length: number;
}
