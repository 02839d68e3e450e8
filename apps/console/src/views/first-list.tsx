import type { Layout } from '@pinlist/protocol';
import type { VNode } from 'preact';
import { BASE_URL, token } from '../api/http';
import { Field, type Fields, Form, showDialog } from '../parts/dialog';
import { Icon } from '../parts/icon';
import { go, linkTo } from '../route';
import { useSession } from '../shell/session';

function NewListForm(): VNode {
  const { api } = useSession();
  const create = async ({ name, layout }: Fields): Promise<void> => {
    await api.call('createList', { list: name, layout: layout as Layout });
    go(linkTo('list', { name }));
  };
  return (
    <Form title="New list" verb="Create" onSubmit={create}>
      <Field label="Name">
        {(id) => <input id={id} name="name" autocomplete="off" required />}
      </Field>
      <Field label="Layout" hint="How its elements lie in memory. Most lists do best packed.">
        {(id) => (
          <select id={id} name="layout">
            <option>packed</option>
            <option>aligned</option>
            <option>split</option>
          </select>
        )}
      </Field>
    </Form>
  );
}

export function NewListButton(): VNode | null {
  if (!useSession().mayWrite) return null;
  return (
    <button class="primary" onClick={() => showDialog(<NewListForm />)}>
      <Icon name="plus" /> New list
    </button>
  );
}

/** A command for this server and namespace, as the reader would type it. */
export function Curl({ path, flags }: { path: string; flags: string }): VNode {
  const { namespace } = useSession().api;
  const words: string[] = [
    `curl ${BASE_URL}v1/${path}`,
    ...(token.get() === null ? [] : ['-H "authorization: Bearer $PINLIST_TOKEN"']),
    ...(namespace === 'default' ? [] : [`-H 'pinlist-namespace: ${namespace}'`]),
    flags,
  ];
  return <pre>{words.join(' \\\n  ')}</pre>;
}

export function FirstList(): VNode {
  return (
    <section class="card welcome">
      <h2>There are no lists yet</h2>
      <p class="muted">A list is made by its first insert. Run this, and it will appear here.</p>
      <Curl path="lists/songs/insert" flags={`-d '{"values": ["intro", "solo", "encore"]}'`} />
      <div class="actions">
        <NewListButton />
        <a href={`${BASE_URL}docs`}>Try every operation</a>
      </div>
    </section>
  );
}
