/** Adds to an error's message what has become of the import. The code stays, as the exit status follows it. */
export function withOutcome(error: unknown, outcome: string, place: string = ''): Error {
  const { message, code, name } = error as NodeJS.ErrnoException;
  const cause: string = name === 'AbortError' ? 'interrupted' : message;
  return Object.assign(new Error(`${place}${cause}; ${outcome}`), { code });
}

export const NOTHING_IMPORTED: string = 'nothing was imported';
