import { type Api, TRANSPORTS } from './api';
import { type Server, startServer } from './server';

export interface World {
  api: Api;
  server: Server;
  /** A name that no other test uses. */
  fresh: () => string;
  /** A new list with one element for each letter. */
  fill: (
    letters: string,
    options?: object,
  ) => Promise<{ list: string; at: Record<string, { handle: string }> }>;
  /** A list's values, joined. */
  spell: (list: string) => Promise<string>;
}

/** Runs the same tests against one real server over every transport. */
export function eachTransport(
  define: (world: World) => void,
  transports = Object.keys(TRANSPORTS),
) {
  let server: Server;
  let names = 0;
  beforeAll(async () => (server = await startServer()));
  describe.each(transports)('over %s', (transport) => {
    const world = {
      fresh: () => `name-${names++}`,
      async fill(letters: string, options = {}) {
        const list = world.fresh();
        await world.api.createList({ list, ...options });
        const values = letters.split('');
        const { handles } = letters ? await world.api.insert({ list, values }) : { handles: [] };
        return {
          list,
          at: Object.fromEntries(values.map((value, index) => [value, { handle: handles[index] }])),
        };
      },
      async spell(list: string) {
        const { elements } = await world.api.range({ list });
        return elements.map((element: any) => element.value).join('');
      },
      api: {},
    } as World;
    beforeAll(() => {
      world.server = server;
      Object.assign(world.api, TRANSPORTS[transport as keyof typeof TRANSPORTS](server));
    });
    define(world);
  });
}
