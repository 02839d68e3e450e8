import { getSystemErrorMap } from 'node:util';

/** Says it as a shell would, without the name of the system call or of a temporary file. */
export function fileError(verb: 'open' | 'read' | 'write', path: string, error: unknown): Error {
  const { errno, message } = error as NodeJS.ErrnoException;
  const cause: string = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
  return new Error(`cannot ${verb} ${path}: ${cause}`);
}
