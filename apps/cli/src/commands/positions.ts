import type { Init, Position } from '@pinlist/protocol';
import { type Command, Option } from 'commander';
import { parseHandle, parseIndex } from '../parsers';

export interface PositionFlags {
  readonly front?: boolean;
  readonly back?: boolean;
  readonly before?: bigint;
  readonly after?: bigint;
  readonly index?: number;
}

/** The flags that name a gap. Without any, it is the command's default. */
export function withPosition(command: Command, verb: string): Command {
  const options: Option[] = [
    new Option('--front', `${verb} at the front`),
    new Option('--back', `${verb} at the back`),
    new Option('--before <handle>', `${verb} just before that element`).argParser(parseHandle),
    new Option('--after <handle>', `${verb} just after that element`).argParser(parseHandle),
    new Option('--index <n>', `${verb} just before element n; -1 is the last`).argParser(
      parseIndex,
    ),
  ];
  const names: string[] = options.map((option) => option.name());
  for (const option of options) {
    command.addOption(option.conflicts(names.filter((name) => name !== option.name())));
  }
  return command;
}

export function positionIn({
  front,
  back,
  before,
  after,
  index,
}: PositionFlags): Init<Position> | undefined {
  if (front === true) return { case: 'end', value: 'front' };
  if (back === true) return { case: 'end', value: 'back' };
  if (before !== undefined) return { case: 'before', value: { handle: before } };
  if (after !== undefined) return { case: 'after', value: { handle: after } };
  return index === undefined ? undefined : { case: 'index', value: index };
}

export interface SpanFlags {
  readonly start?: number;
  readonly stop?: number;
}

/** The flags that narrow a command to a stretch of a list. */
export function withSpan(command: Command): Command {
  return command
    .option('--start <n>', 'only from element n on; -1 is the last', parseIndex)
    .option('--stop <n>', 'only up to element n, which stays', parseIndex);
}

export function spanIn({
  start,
  stop,
}: SpanFlags): Partial<Record<keyof SpanFlags, Init<Position>>> {
  return { start: positionIn({ index: start }), stop: positionIn({ index: stop }) };
}
