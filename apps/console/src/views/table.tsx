import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Api } from '../api/api';
import { isRefusal } from '../api/http';
import type { Answer, Item } from '../api/json';
import { usePoll } from '../api/poll';
import { fieldsOf } from '../parts/dialog';
import { Empty, Heading, Problem } from '../parts/page';
import { PAGE_SIZE, Pager, type Pages, Search, usePages } from '../parts/paging';
import { Text } from '../parts/text';
import { amendRoute, linkTo } from '../route';
import { useSession } from '../shell/session';
import { age, counted } from '../text/numbers';
import { OpenElement, Places } from './element';

type Detail = Answer<'getElement'>;

interface Entries {
  readonly entries: readonly { item: Item; detail: Detail | undefined }[];
  readonly next: string;
}

async function scan(api: Api, table: string, pageToken: string): Promise<Entries> {
  const { elements, nextPageToken } = await api.call('scanTable', {
    table,
    pageToken,
    limit: PAGE_SIZE,
  });
  const details: Detail[] = await api.callEach(
    'getElement',
    elements.map(({ handle }) => ({ element: { handle }, omitValues: true })),
  );
  const entries: Entries['entries'] = elements.map((item) => ({
    item,
    detail: details.find(({ element }) => element?.handle === item.handle),
  }));
  return { entries, next: nextPageToken };
}

async function lookUp(api: Api, table: string, key: string): Promise<Entries> {
  try {
    const detail: Detail = await api.call('getElement', { element: { table, key } });
    return { entries: detail.element ? [{ item: detail.element, detail }] : [], next: '' };
  } catch (error: unknown) {
    if (!isRefusal(error, 'ELEMENT_NOT_FOUND')) throw error;
    return { entries: [], next: '' };
  }
}

/** Entries are read less often than the rest, as each read is an op for every one of them. */
const POLL_MS: number = 5000;

export function TableView({ name, sought = '' }: { name: string; sought?: string }): VNode {
  const { api } = useSession();
  const [typed, setTyped] = useState(sought);
  useEffect(() => setTyped(sought), [sought]);
  const pages: Pages = usePages(sought);
  const { pageToken } = pages;
  const { data, error } = usePoll(
    async () => ({
      table: await api.call('getTable', { table: name }),
      ...(await (sought === '' ? scan(api, name, pageToken) : lookUp(api, name, sought))),
    }),
    [sought, pageToken],
    POLL_MS,
  );
  const type = (text: string): void => {
    setTyped(text);
    if (text === '') amendRoute({ key: '' });
  };

  return (
    <>
      <Heading
        title={name}
        above={<a href={linkTo('tables')}>Tables</a>}
        facts={data && `${counted(data.table.size, 'entry', 'entries')}, in no order`}
      >
        <form onSubmit={(event) => amendRoute({ key: fieldsOf(event).search })}>
          <Search label="Look up a key" text={typed} onInput={type} />
        </form>
      </Heading>
      <Problem error={error} />
      {data && (
        <div class="card">
          <table>
            <thead>
              <tr>
                <th>Key</th>
                <th>Value</th>
                <th>Lists</th>
                <th class="number wide-only">Expires in</th>
              </tr>
            </thead>
            <tbody>
              {data.entries.map(({ item, detail }) => (
                <tr key={item.handle}>
                  <th scope="row" class="key">
                    <Text of={item.key ?? ''} />
                  </th>
                  <td class="fill">
                    <OpenElement item={item} />
                  </td>
                  <td class="key">{detail && <Places lists={detail.lists} />}</td>
                  <td class="number wide-only">
                    {detail?.expiresInMs !== undefined && age(detail.expiresInMs)}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          {data.entries.length === 0 && (
            <Empty>{sought === '' ? 'There are no entries here.' : 'No entry has that key.'}</Empty>
          )}
          <Pager pages={pages} next={data.next} />
        </div>
      )}
    </>
  );
}
