import { type Arena, type List, type Survey, survey } from '@pinlist/arena';
import {
  type Change,
  invalid,
  Limit,
  quote,
  refusal,
  tooManyItems,
  type WatchRequest,
} from '@pinlist/protocol';
import { Bytes, textBytes } from '../answer-budget';
import { countOf } from '../arguments';
import { refusalFor } from '../batch-runner';
import type { Sparse } from '../context';
import { Default, EngineLimit } from '../limits';
import { valueCodec } from '../value-codec';
import { type Splice, splicesBetween } from './splices';

/** What a view held at one moment. It has no values, so a slow watcher that keeps one holds little. */
export interface Sight extends Survey {
  /** Of the whole list. */
  readonly length: number;
}

/** So many changes are always sent as they are. More must be smaller than the whole view again. */
const FEW_SPLICES: number = 4;

const NOTHING: Sight = { slots: new Int32Array(0), states: new Int32Array(0), bytes: 0, length: 0 };

/** The stretch of one list that a Watch shows. */
export class View {
  /** Equal for views that show the same. */
  readonly key: string;
  readonly limit: number;

  private constructor(
    private readonly arena: Arena,
    readonly list: string,
    private readonly request: WatchRequest,
  ) {
    this.limit = countOf(request.limit, Default.PageSize, 'limit');
    this.key = JSON.stringify([
      list,
      this.limit,
      request.offset,
      request.reverse,
      request.omitValues,
    ]);
  }

  /** Checks the request. */
  static allOf(arena: Arena, request: WatchRequest): View[] {
    const { lists } = request;
    if (lists.length === 0) throw invalid('lists must name at least one list');
    if (lists.length > EngineLimit.WatchedLists) {
      throw tooManyItems('the number of lists', EngineLimit.WatchedLists);
    }
    return lists.map((name, index) => {
      if (lists.indexOf(name) < index) throw invalid(`lists has ${quote(name)} twice`);
      try {
        arena.lists.find(name);
      } catch (error: unknown) {
        throw refusalFor(error);
      }
      return new View(arena, name, request);
    });
  }

  look(): Sight {
    const list: List | undefined = this.arena.lists.find(this.list);
    if (list === undefined) return NOTHING;
    const { offset, reverse, omitValues } = this.request;
    return {
      ...survey(list, valueCodec(omitValues), offset, this.limit, reverse),
      length: list.length,
    };
  }

  /** The room that a message with all of `sight` takes. Refuses one that would be too large with `otherBytes`. */
  bytesWith(sight: Sight, otherBytes: number): number {
    const bytes: number =
      otherBytes +
      FEW_SPLICES * this.changeBytes +
      sight.bytes +
      sight.slots.length * Bytes.Element;
    if (bytes <= Limit.MessageBytes) return bytes;
    throw refusal('TOO_LARGE', 'the views would be over 4 MiB; lower limit, or set omitValues');
  }

  /**
   * What a watcher who has seen `before`, or nothing yet, must apply. `now` must be what `look`
   * would return. The changes never take more room than `bytesWith` allows for.
   */
  changesSince(before: Sight | undefined, now: Sight): Sparse<Change>[] {
    if (before === now) return [];
    const whole: Splice = { index: 0, removed: before?.slots.length ?? 0, added: now.slots.length };
    let splices: Splice[] = before === undefined ? [whole] : splicesBetween(before, now);
    const kept: number = splices.reduce((count, { added }) => count - added, now.slots.length);
    if (splices.length > FEW_SPLICES + (kept * Bytes.Element) / this.changeBytes) splices = [whole];
    if (splices.length === 0 && before?.length !== now.length) {
      splices.push({ index: 0, removed: 0, added: 0 });
    }
    return splices.map(({ index, removed, added }) => ({
      list: this.list,
      index,
      removed,
      elements: added === 0 ? [] : this.read(index, added),
      length: now.length,
    }));
  }

  private get changeBytes(): number {
    return Bytes.Result + textBytes(this.list);
  }

  private read(index: number, limit: number): Sparse<Change>['elements'] {
    const { offset, reverse, omitValues } = this.request;
    const list: List<Uint8Array | undefined> = this.arena.lists
      .get(this.list)
      .as(valueCodec(omitValues));
    const from: number = reverse ? list.length - offset - index : offset + index;
    return list.range({ from: { index: from }, limit, reverse });
  }
}
