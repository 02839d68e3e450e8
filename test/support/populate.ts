import type { Api } from './api';

/** Uses each kind of thing that is stored. Returns a function that reads it all. */
export async function populate(api: Api) {
  await api.createClass({ class: 'job', links: ['state', 'owner'], linkage: 'singly' });
  await api.createTable({ table: 'jobs', class: 'job', layout: 'split' });
  await api.createList({ list: 'ring', class: 'job', link: 'owner', circular: true });
  for (const key of ['a', 'b', 'c']) {
    await api.put({ table: 'jobs', key, value: key, list: 'ring' });
  }
  await api.put({ table: 'jobs', key: 'b', value: { base64: '/wA=' } });
  const { cursor } = await api.openCursor({ list: 'ring', at: { index: 2 } });
  const ops = [
    ...['listLists', 'listTables', 'listClasses'].map((name) => ({ [name]: {} })),
    { range: { list: 'ring' } },
    { scanTable: { table: 'jobs' } },
    { readCursor: { cursor, peek: true, count: 3 } },
  ];
  return (other: Api) => other.batch({ ops });
}
