import type { VNode } from 'preact';
import { usePoll } from '../api/poll';
import { Empty, Heading, Problem } from '../parts/page';
import { PAGE_SIZE, Pager, type Pages, Search, usePages } from '../parts/paging';
import { Text } from '../parts/text';
import { amendRoute, linkTo } from '../route';
import { useSession } from '../shell/session';
import { whole } from '../text/numbers';
import { Curl } from './first-list';

function FirstTable(): VNode {
  return (
    <section class="card welcome">
      <h2>There are no tables yet</h2>
      <p class="muted">A table finds an element by its key. It is made by its first entry.</p>
      <Curl
        path="tables/cards/entries/a"
        flags={`-X PUT -d '{"value": "write", "list": "todo"}'`}
      />
    </section>
  );
}

export function Tables({ prefix = '' }: { prefix?: string }): VNode {
  const { api } = useSession();
  const pages: Pages = usePages(prefix);
  const { pageToken } = pages;
  const { data, error } = usePoll(
    async () => ({
      ...(await api.call('listTables', { prefix, pageToken, limit: PAGE_SIZE })),
      isAll: prefix === '' && pageToken === '',
    }),
    [prefix, pageToken],
  );
  const hasNoTables: boolean = data?.isAll === true && data.tables.length === 0;

  return (
    <>
      <Heading title="Tables">
        <Search
          label="Search by prefix"
          text={prefix}
          onInput={(text) => amendRoute({ prefix: text })}
        />
      </Heading>
      <Problem error={error} />
      {hasNoTables && <FirstTable />}
      {data && !hasNoTables && (
        <div class="card">
          <table>
            <thead>
              <tr>
                <th>Name</th>
                <th class="wide-only">Class</th>
                <th>Layout</th>
                <th class="number">Entries</th>
              </tr>
            </thead>
            <tbody>
              {data.tables.map((table) => (
                <tr key={table.name}>
                  <th scope="row" class="fill">
                    <a href={linkTo('table', { name: table.name })}>
                      <Text of={table.name} />
                    </a>
                  </th>
                  <td class="key muted wide-only">
                    <Text of={table.class} />
                  </td>
                  <td class="muted">{table.layout}</td>
                  <td class="number">{whole(table.size)}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {data.tables.length === 0 && <Empty>No table's name starts with that.</Empty>}
          <Pager pages={pages} next={data.nextPageToken} />
        </div>
      )}
    </>
  );
}
