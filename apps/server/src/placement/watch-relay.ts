import { decode, WatchResponse } from '@pinlist/protocol';
import type { Outlet } from '../calls/call';

/** A caller who has not taken a message within this time has stalled. */
const STALL_MS: number = 500;

/**
 * Passes on the owner's messages until its stream ends or `signal` aborts. They would pile up here
 * for a caller who has stalled, so that closes the stream. Once the caller reads again, it gets a
 * new one, which starts with a `reset` to the newest state. That is never older than the last one,
 * as a node serves a Watch only while it owns the namespace.
 */
export async function relayWatch(
  open: (ending: AbortSignal) => AsyncIterable<Buffer>,
  outlet: Outlet,
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    const ending: AbortController = new AbortController();
    const end = (): void => ending.abort();
    let lastSend: Promise<void> | undefined;
    signal.addEventListener('abort', end);
    for await (const message of open(ending.signal)) {
      if (ending.signal.aborted) return;
      const sending: Promise<void> = outlet.send(
        outlet.format === 'protobuf' ? message : outlet.encode(decode(WatchResponse, message)),
      );
      if (await endsWithin(sending, STALL_MS)) continue;
      lastSend = sending;
      break;
    }
    signal.removeEventListener('abort', end);
    if (lastSend === undefined) return;
    await lastSend;
  }
}

function endsWithin(work: Promise<void>, ms: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer: NodeJS.Timeout = setTimeout(resolve, ms, false);
    work.then(() => resolve(true), reject).finally(() => clearTimeout(timer));
  });
}
