import { Store } from './store';

/**
 * A view's URL is `#/list?name=jobs`. The fragment never reaches the server, so a path prefix needs
 * no setting.
 */
export interface Route {
  readonly view: string;
  readonly params: Partial<Record<string, string>>;
}

type Params = Record<string, string | number | undefined>;

function readRoute(): Route {
  const [, view = '', query = ''] = /^#\/([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { view, params: Object.fromEntries(new URLSearchParams(query)) };
}

export const route: Store<Route> = new Store(readRoute());
addEventListener('hashchange', () => route.set(readRoute()));

/** A link stays in the namespace, unless it names another as `ns`. Empty parameters are left out. */
export function linkTo(view: string, params: Params = {}): string {
  const query: URLSearchParams = new URLSearchParams();
  const all: Params = { ns: route.get().params.ns, ...params };
  for (const [name, value] of Object.entries(all)) {
    if (value !== undefined && value !== '') query.set(name, String(value));
  }
  const text: string = query.toString();
  return text === '' ? `#/${view}` : `#/${view}?${text}`;
}

export function go(link: string): void {
  location.hash = link;
}

/** Changes the view's parameters, without a step in the browser's history. */
export function amendRoute(changes: Params): void {
  const { view, params } = route.get();
  history.replaceState(null, '', linkTo(view, { ...params, ...changes }));
  route.set(readRoute());
}
