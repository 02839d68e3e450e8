import type { Http2Server, Http2Session } from 'node:http2';
import { Injectable } from '@nestjs/common';
import { Limit } from '@pinlist/protocol';
import { Buffers } from '../calls/buffers';
import { Overhead } from './inflow';
import type { Account } from './metering';

/** HTTP/2's default. */
const NARROW_BYTES: number = 65_535;
/** So many full windows use up the budget of the buffers. */
const WINDOWS_IN_BUDGET: number = 32;
/** Node reopens a connection's window as bytes arrive, so its size costs no memory. */
const CONNECTION_BYTES: number = 4 * Limit.MessageBytes;

/**
 * HTTP/2's flow control. A wide window saves a large request its round trips, but it also lets a
 * client send that much to a stream that is not being read.
 */
@Injectable()
export class Windows {
  private readonly wideBytes: number;
  private readonly narrowed: WeakSet<Http2Session> = new WeakSet();

  constructor(private readonly buffers: Buffers) {
    this.wideBytes = Math.min(
      Limit.MessageBytes,
      Math.floor(buffers.mostBytes / WINDOWS_IN_BUDGET),
    );
  }

  attachTo(http2: Http2Server): void {
    http2.updateSettings({ initialWindowSize: this.wideBytes });
    http2.on('session', (session) => session.setLocalWindowSize(CONNECTION_BYTES));
  }

  /** Adds to a stream's holding what has arrived and is not yet read. Only Pipelines stop reading. */
  countUnread({ stream, holding }: Account): void {
    const push: (chunk: Buffer | null) => boolean = stream.push.bind(stream);
    let pieces: number = 0;
    let counted: number = 0;
    const recount = (): void => {
      // Pieces may have come before the count began.
      if (stream.readableLength === 0) pieces = 0;
      const bytes: number = stream.readableLength + pieces * Overhead.PieceBytes;
      if (bytes !== counted) holding.add(bytes - counted);
      counted = bytes;
    };
    // A paused stream has no event for what arrives.
    stream.push = (chunk: Buffer | null): boolean => {
      if (chunk !== null) pieces++;
      const wantsMore: boolean = push(chunk);
      recount();
      if (holding.mustStop) holding.cutOff();
      else if (holding.isLarge) this.fit(stream.session);
      return wantsMore;
    };
    stream.prependListener('data', () => {
      pieces--;
      recount();
    });
  }

  /** While buffers are short, narrow windows slow a client down before it has to be cut off. */
  private fit(session: Http2Session | undefined): void {
    const isShort: boolean = this.buffers.room < Infinity;
    if (session === undefined || isShort === this.narrowed.has(session)) return;
    if (session.destroyed || session.pendingSettingsAck) return;
    if (isShort) this.narrowed.add(session);
    else this.narrowed.delete(session);
    session.settings({ initialWindowSize: isShort ? NARROW_BYTES : this.wideBytes });
  }
}
