import { type Arena, ArenaError } from '@pinlist/arena';

/** Whether a list could have this name. Telemetry sees the names of refused ops too. */
export function isListName(arena: Arena, name: string): boolean {
  try {
    arena.lists.find(name);
    return true;
  } catch (error: unknown) {
    if (error instanceof ArenaError) return false;
    throw error;
  }
}
