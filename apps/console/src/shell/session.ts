import { type Context, createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Api } from '../api/api';

/** What the views know of who is looking, and where. */
export interface Session {
  readonly api: Api;
  readonly mayWrite: boolean;
  readonly isAdmin: boolean;
}

export const SessionContext: Context<Session | undefined> = createContext<Session | undefined>(
  undefined,
);

export function useSession(): Session {
  const session: Session | undefined = useContext(SessionContext);
  if (session === undefined) throw new Error('a view is drawn outside the shell');
  return session;
}
