import type { Init, Position } from '@pinlist/protocol';
import { type Command, Option } from 'commander';
import { integerFrom, parseHandle } from '../parsers';

export interface PositionFlags {
  readonly front?: boolean;
  readonly before?: bigint;
  readonly after?: bigint;
  readonly index?: number;
}

/** The flags that name a gap. Without any, it is the command's default. */
export function withPosition(command: Command, verb: string): Command {
  const options: Option[] = [
    new Option('--front', `${verb} at the front`),
    new Option('--before <handle>', `${verb} just before that element`).argParser(parseHandle),
    new Option('--after <handle>', `${verb} just after that element`).argParser(parseHandle),
    new Option('--index <n>', `${verb} just before element n; -1 is the last`).argParser(
      integerFrom(-(2 ** 31), 2 ** 31 - 1),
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
  before,
  after,
  index,
}: PositionFlags): Init<Position> | undefined {
  if (front === true) return { case: 'end', value: 'front' };
  if (before !== undefined) return { case: 'before', value: { handle: before } };
  if (after !== undefined) return { case: 'after', value: { handle: after } };
  return index === undefined ? undefined : { case: 'index', value: index };
}
