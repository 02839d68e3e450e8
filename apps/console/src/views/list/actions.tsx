import type { VNode } from 'preact';
import type { Api } from '../../api/api';
import type { List, Question } from '../../api/json';
import { type Queue, retryDead, type Stage } from '../../api/queues';
import { Field, type Fields, Form, showDialog } from '../../parts/dialog';
import { Icon } from '../../parts/icon';
import { Text } from '../../parts/text';
import { attempt } from '../../parts/toast';
import { ValueField, valueFrom } from '../../parts/value-field';
import { go, linkTo } from '../../route';
import { useSession } from '../../shell/session';
import { counted, whole } from '../../text/numbers';
import { RulesForm } from './rules';

function InsertForm({ list }: { list: string }): VNode {
  const { api } = useSession();
  const insert = async (fields: Fields): Promise<string> => {
    const { index = '' } = fields;
    const at: Question<'insert'>['at'] = index === '' ? { end: 'back' } : { index: Number(index) };
    const { dropped } = await api.call('insert', { list, at, values: [valueFrom(fields)] });
    return dropped === undefined ? 'Inserted.' : `Inserted. The cap dropped ${whole(dropped)}.`;
  };
  return (
    <Form title="Insert an element" verb="Insert" onSubmit={insert}>
      <ValueField />
      <Field label="Index" hint="0 is the front.">
        {(id) => <input id={id} name="index" type="number" min={0} placeholder="At the back" />}
      </Field>
    </Form>
  );
}

function ClearForm({ list }: { list: List }): VNode {
  const { api } = useSession();
  const clear = async (): Promise<string> =>
    `Removed ${counted((await api.call('clear', { list: list.name })).removed, 'element')}.`;
  return (
    <Form title="Clear this list?" verb="Clear" destroys onSubmit={clear}>
      <p>
        <Text of={list.name} /> has {counted(list.length, 'element')}. All are removed, and this
        cannot be undone. Its rules stay.
      </p>
    </Form>
  );
}

function DeleteForm({ list }: { list: List }): VNode {
  const { api } = useSession();
  const remove = async (): Promise<string> => {
    const { removed } = await api.call('deleteList', { list: list.name });
    go(linkTo('lists'));
    return `Deleted the list, with ${counted(removed, 'element')}.`;
  };
  return (
    <Form title="Delete this list?" verb="Delete" destroys onSubmit={remove}>
      <p>
        <Text of={list.name} /> goes with its rules and {counted(list.length, 'element')}. This
        cannot be undone.
      </p>
    </Form>
  );
}

async function retryAll(api: Api, queue: string, dead: string): Promise<string> {
  const { moved, left } = await retryDead(api, queue, dead);
  const retried: string = `Retried ${counted(moved, 'job')}.`;
  return left === 0 ? retried : `${retried} ${whole(left)} did not fit the queue's cap.`;
}

interface Props {
  name: string;
  list: List | undefined;
  queue: Queue;
  stage: Stage | undefined;
}

export function ListActions({ name, list, queue, stage }: Props): VNode {
  const { api } = useSession();
  const paused: boolean = list?.paused === true;
  const togglePause = (): void =>
    attempt(() => api.call('updateList', { list: name, paused: !paused }));
  return (
    <>
      {list && (
        <>
          <button class="quiet" onClick={() => showDialog(<DeleteForm list={list} />)}>
            Delete
          </button>
          <button class="quiet" onClick={() => showDialog(<ClearForm list={list} />)}>
            Clear
          </button>
          <button onClick={() => showDialog(<RulesForm list={list} />)}>Rules</button>
        </>
      )}
      {list && (stage === undefined || paused) && (
        <button onClick={togglePause}>
          <Icon name={paused ? 'play' : 'pause'} /> {paused ? 'Resume' : 'Pause'}
        </button>
      )}
      {stage === undefined && (
        <button class="primary" onClick={() => showDialog(<InsertForm list={name} />)}>
          <Icon name="plus" /> Insert
        </button>
      )}
      {stage === 'dead' && (
        <button class="primary" onClick={() => attempt(() => retryAll(api, queue.name, name))}>
          <Icon name="retry" /> Retry all
        </button>
      )}
    </>
  );
}
