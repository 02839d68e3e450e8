export const enum Exit {
  Failed = 1,
  NotFound = 2,
  Conflict = 3,
  Denied = 4,
  Unavailable = 5,
}

const BY_CODE: Partial<Record<string, Exit>> = {
  NOT_FOUND: Exit.NotFound,
  ALREADY_EXISTS: Exit.Conflict,
  FAILED_PRECONDITION: Exit.Conflict,
  ABORTED: Exit.Conflict,
  UNAUTHENTICATED: Exit.Denied,
  PERMISSION_DENIED: Exit.Denied,
  UNAVAILABLE: Exit.Unavailable,
  DEADLINE_EXCEEDED: Exit.Unavailable,
};

export function exitCodeFor(error: unknown): Exit {
  return BY_CODE[(error as { code?: string }).code ?? ''] ?? Exit.Failed;
}

export const EXIT_CODES_HELP: string = `
Exit codes:
  1 a bad command or any other failure   2 not found, or nothing to pop
  3 a conflict, such as another version  4 access denied   5 no server, or no answer`;
