export type ArenaErrorReason =
  | 'INVALID_ARGUMENT'
  | 'OUT_OF_RANGE'
  | 'LIST_NOT_FOUND'
  | 'TABLE_NOT_FOUND'
  | 'CLASS_NOT_FOUND'
  | 'ELEMENT_NOT_FOUND'
  | 'CURSOR_NOT_FOUND'
  | 'ALREADY_EXISTS'
  | 'NOT_IN_LIST'
  | 'ALREADY_LINKED'
  | 'CLASS_MISMATCH'
  | 'TOO_LARGE'
  | 'TOO_MANY'
  | 'OUT_OF_MEMORY';

/** A refused call. The arena is as it was before the call. */
export class ArenaError extends Error {
  override readonly name: string = 'ArenaError';

  constructor(
    readonly reason: ArenaErrorReason,
    message: string,
  ) {
    super(message);
  }
}

const QUOTED_LENGTH: number = 80;

/** A user's text as it may stand in a message: escaped, and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text);
}
