interface Timed {
  client: string;
  startMs: number;
  endMs: number;
}

/** An insert, at the back of the list, of a value that no other write has. */
export interface Write extends Timed {
  value: string;
  outcome: 'acknowledged' | 'refused' | 'unknown';
  /** The list's length after it, if the answer said. */
  length?: number;
  /** Its place among the batches of its client's Pipelines. */
  turn?: number;
}

export interface Read extends Timed {
  length: number;
  /** The last values, from the back. */
  tail: string[];
}

export interface History {
  writes: Write[];
  reads: Read[];
}

export interface Violation {
  kind: 'lost' | 'doubled' | 'reordered' | 'refused' | 'invented' | 'stale' | 'dirty';
  event: Write | Read | string;
}

/** A call, as one moment in the list's growth. */
interface Moment {
  event: Write | Read;
  before: number;
  after: number;
  /** By when it had happened. */
  byMs: number;
}

/**
 * The model is a list that only grows, so its final values give the one order in which the writes
 * can have run. The history is linearizable if every answer and every time agrees with that order.
 */
export function violationsIn({ writes, reads }: History, final: string[]) {
  const found: Violation[] = [];
  const written = new Set(writes.map(({ value }) => value));
  const places = new Map<string, number>();
  for (const [index, value] of final.entries()) {
    if (!written.has(value)) found.push({ kind: 'invented', event: value });
    if (places.has(value)) found.push({ kind: 'doubled', event: value });
    else places.set(value, index + 1);
  }

  const moments: Moment[] = [];
  const lastPlaces = new Map<string, number>();
  for (const event of writes.toSorted((a, b) => (a.turn ?? 0) - (b.turn ?? 0))) {
    const place = places.get(event.value);
    const isAcknowledged = event.outcome === 'acknowledged';
    if (place === undefined) {
      if (isAcknowledged) found.push({ kind: 'lost', event });
      continue;
    }
    if (event.outcome === 'refused') found.push({ kind: 'refused', event });
    if ((event.length ?? place) !== place) found.push({ kind: 'reordered', event });
    if (isAcknowledged && event.turn !== undefined) {
      if (place < (lastPlaces.get(event.client) ?? 0)) found.push({ kind: 'reordered', event });
      lastPlaces.set(event.client, place);
    }
    const byMs = isAcknowledged ? event.endMs : Infinity;
    moments.push({ event, before: place - 1, after: place, byMs });
  }

  for (const event of reads) {
    const { length, tail, endMs } = event;
    if (tail.some((value, back) => final[length - 1 - back] !== value)) {
      found.push({ kind: 'dirty', event });
    } else moments.push({ event, before: length, after: length, byMs: endMs });
  }
  return [...found, ...behindTheirTime(moments)];
}

/** The calls that found a shorter list than one that had ended before they started. */
function behindTheirTime(moments: Moment[]) {
  const found: Violation[] = [];
  const byEnd = moments.toSorted((a, b) => a.byMs - b.byMs);
  let [ended, reached] = [0, 0];
  for (const { event, before } of moments.toSorted((a, b) => a.event.startMs - b.event.startMs)) {
    while (byEnd[ended].byMs < event.startMs) reached = Math.max(reached, byEnd[ended++].after);
    if (before < reached) found.push({ kind: 'tail' in event ? 'stale' : 'reordered', event });
  }
  return found;
}
