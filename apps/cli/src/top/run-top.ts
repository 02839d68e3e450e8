import { setTimeout as sleep } from 'node:timers/promises';
import {
  DEFAULT_NAMESPACE,
  GetActivityResponse,
  ListSlowRequestsResponse,
  OPERATIONS,
  PinlistError,
  toJson,
} from '@pinlist/protocol';
import type { Session } from '../session';
import { escapeText, writeOut } from '../terminal';
import { drawTop, type Reading } from './draw-top';

export interface TopFlags {
  readonly interval?: number;
  readonly once?: boolean;
}

const enum Control {
  Home = '\x1b[H',
  ClearLine = '\x1b[2K',
  ClearBelow = '\x1b[J',
  WrapOff = '\x1b[?7l',
  WrapOn = '\x1b[?7h',
}

/** The lines of a picture that are not rows of its four tables. */
const FRAME_LINES: number = 15;
const ROWS_WHEN_PRINTED: number = 20;

export async function runTop(session: Session, { interval = 1000, once }: TopFlags): Promise<void> {
  const first: Reading = await read(session);
  if (session.flags.json === true) return writeOut(`${escapeText(jsonOf(first))}\n`);
  if (once !== true && process.stdout.isTTY) return showLive(session, first, interval);
  // A rate takes two readings.
  await sleep(interval);
  const lines: string[] = drawTop(await read(session), first, ROWS_WHEN_PRINTED);
  return writeOut(`${lines.join('\n')}\n`);
}

/** It changes no lasting mode of the terminal, so any signal may end it. */
async function showLive(session: Session, first: Reading, intervalMs: number): Promise<never> {
  const rows = (): number => Math.max(1, Math.floor((process.stdout.rows - FRAME_LINES) / 4));
  await paint(drawTop(first, undefined, rows()));
  for (let before: Reading = first; ;) {
    await sleep(intervalMs);
    try {
      const now: Reading = await read(session);
      await paint(drawTop(now, before, rows()));
      before = now;
    } catch (error: unknown) {
      if (!(error instanceof PinlistError)) throw error;
      if (error.code !== 'UNAVAILABLE' && error.code !== 'DEADLINE_EXCEEDED') throw error;
      await paint([`No answer; trying again. ${escapeText(error.message)}`]);
    }
  }
}

function paint(lines: string[]): Promise<void> {
  const text: string = lines.map((line) => `${Control.ClearLine}${line}\n`).join('');
  return writeOut(`${Control.Home}${Control.WrapOff}${text}${Control.WrapOn}${Control.ClearBelow}`);
}

async function read({ client, flags }: Session): Promise<Reading> {
  const { unary } = client.batcher;
  const [activity, slowLog] = await Promise.all([
    unary.call(OPERATIONS.getActivity, {}),
    unary.call(OPERATIONS.listSlowRequests, {}),
  ]);
  return { namespace: flags.namespace ?? DEFAULT_NAMESPACE, activity, slowLog };
}

function jsonOf({ activity, slowLog }: Reading): string {
  return JSON.stringify({
    activity: toJson(GetActivityResponse, activity),
    slowLog: toJson(ListSlowRequestsResponse, slowLog),
  });
}
