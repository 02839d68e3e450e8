import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { Api } from '../api/api';
import { isRefusal, send, token, Unreachable } from '../api/http';
import type { Answer } from '../api/json';
import { usePoll } from '../api/poll';
import { DialogHost } from '../parts/dialog';
import { Empty, Problem } from '../parts/page';
import { Text } from '../parts/text';
import { Toast } from '../parts/toast';
import { type Route, route } from '../route';
import { useStore } from '../store';
import { Cluster } from '../views/cluster';
import { ListView } from '../views/list/list';
import { Lists } from '../views/lists';
import { Overview } from '../views/overview/overview';
import { TableView } from '../views/table';
import { Tables } from '../views/tables';
import { type Session, SessionContext, useSession } from './session';
import { SignIn } from './sign-in';
import { TopBar } from './top-bar';

function View({ view, params }: Route): VNode {
  const { isAdmin } = useSession();
  const { name = '', prefix, queue, key } = params;
  const offset: number = /^\d{1,9}$/.test(params.at ?? '') ? Number(params.at) : 0;
  if (view === '') return <Overview />;
  if (view === 'lists') return <Lists prefix={prefix} />;
  if (view === 'tables') return <Tables prefix={prefix} />;
  if (view === 'cluster' && isAdmin) return <Cluster />;
  if (view === 'table' && name !== '') return <TableView key={name} name={name} sought={key} />;
  if ((view === 'list' || view === 'layout') && name !== '') {
    return (
      <ListView
        key={name}
        name={name}
        queueName={queue}
        offset={offset}
        showsLayout={view === 'layout'}
      />
    );
  }
  return <Empty>There is no such view, or your token may not see it.</Empty>;
}

function focusSearch(event: KeyboardEvent): void {
  const isTyping: boolean = (event.target as Element).matches('input, textarea, select');
  if (event.key !== '/' || isTyping || event.ctrlKey || event.metaKey) return;
  const search: HTMLElement | null = document.querySelector('input[type=search]');
  if (search !== null) event.preventDefault();
  search?.focus();
}

function Workspace({ caller }: { caller: Answer<'getCaller'> }): VNode {
  const current: Route = useStore(route);
  const { role, namespaces } = caller;
  const usual: string = namespaces.includes('default')
    ? 'default'
    : (namespaces.at(0) ?? 'default');
  const namespace: string = current.params.ns ?? usual;
  const session: Session = useMemo(
    () => ({ api: new Api(namespace), mayWrite: role !== 'read', isAdmin: role === 'admin' }),
    [namespace, role],
  );
  useEffect(() => {
    addEventListener('keydown', focusSearch);
    return () => removeEventListener('keydown', focusSearch);
  }, []);

  return (
    <SessionContext.Provider value={session}>
      <TopBar caller={caller} view={current.view} />
      <main key={namespace}>
        {namespaces.includes(namespace) || current.view === 'cluster' ? (
          <View {...current} />
        ) : (
          <Empty>
            There is no namespace <Text of={`"${namespace}"`} />, or your token is not for it.
          </Empty>
        )}
      </main>
      <DialogHost />
      <Toast />
    </SessionContext.Provider>
  );
}

/** Asking who the caller is, again and again, also finds a revoked token and a server that is away. */
function Connected({ hasToken }: { hasToken: boolean }): VNode {
  const { data: caller, error } = usePoll(() => send<Answer<'getCaller'>>('caller'), []);
  if (isRefusal(error, 'UNAUTHENTICATED')) return <SignIn wasRefused={hasToken} />;
  const isAway: boolean =
    error instanceof Unreachable || isRefusal(error, 'STARTING', 'SHUTTING_DOWN');
  return (
    <div class={isAway ? 'away' : undefined}>
      {isAway ? (
        <p class="banner" role="alert">
          The server is not answering. This page will catch up when it is back.
        </p>
      ) : (
        <Problem error={error} />
      )}
      {caller && <Workspace caller={caller} />}
    </div>
  );
}

/** A new token starts from nothing, so that it sees none of what the last one did. */
export function App(): VNode {
  const bearer: string | null = useStore(token);
  return <Connected key={bearer} hasToken={bearer !== null} />;
}
