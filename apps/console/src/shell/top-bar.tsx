import type { VNode } from 'preact';
import { BASE_URL, token } from '../api/http';
import type { Answer } from '../api/json';
import { Logo } from '../parts/icon';
import { Text } from '../parts/text';
import { go, linkTo } from '../route';
import { useSession } from './session';

/** The entry of the menu that a view belongs under. */
const SECTIONS: Partial<Record<string, string>> = {
  list: 'lists',
  layout: 'lists',
  table: 'tables',
};

export function TopBar({ caller, view }: { caller: Answer<'getCaller'>; view: string }): VNode {
  const { api, isAdmin, mayWrite } = useSession();
  const section: string = SECTIONS[view] ?? view;
  const entry = (to: string, label: string): VNode => (
    <a href={linkTo(to)} aria-current={to === section ? 'page' : undefined}>
      {label}
    </a>
  );
  return (
    <header class="top-bar">
      <span class="brand">
        <Logo /> pinlist
      </span>
      <nav aria-label="Views">
        {entry('', 'Overview')}
        {entry('lists', 'Lists')}
        {entry('tables', 'Tables')}
        {isAdmin && entry('cluster', 'Cluster')}
        <a href={`${BASE_URL}docs`}>API</a>
      </nav>
      <div class="actions">
        {!mayWrite && <span class="tag">read only</span>}
        <label class="namespace">
          <span class="muted wide-only">Namespace</span>
          <select
            aria-label="Namespace"
            value={api.namespace}
            onChange={({ currentTarget }) => go(linkTo(section, { ns: currentTarget.value }))}
          >
            {caller.namespaces.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        {caller.name !== undefined && (
          <button class="quiet" onClick={() => token.set(null)}>
            Sign out{' '}
            <span class="wide-only">
              <Text of={caller.name} />
            </span>
          </button>
        )}
      </div>
    </header>
  );
}
