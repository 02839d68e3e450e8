import type { Overflow } from '@pinlist/protocol';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { List, Question } from '../../api/json';
import { ownDeadList } from '../../api/queues';
import { Check, Field, type Fields, Form } from '../../parts/dialog';
import { Text } from '../../parts/text';
import { useSession } from '../../shell/session';
import { counted, whole } from '../../text/numbers';

const OVERFLOWS: Record<Overflow, string> = {
  refuse: 'Refuse what is added',
  dropFront: 'Drop from the front',
  dropBack: 'Drop from the back',
};

export function RuleTags({ list }: { list: List }): VNode {
  const { length, maxLength, overflow = 'refuse', maxAttempts } = list;
  const deadList: string | undefined = ownDeadList(list);
  const isFull: boolean = overflow === 'refuse' && length >= (maxLength ?? Infinity);
  return (
    <>
      {list.paused && <span class="tag warn">paused</span>}
      {isFull && <span class="tag warn">full</span>}
      {maxLength !== undefined && <span class="tag">cap {whole(maxLength)}</span>}
      {overflow !== 'refuse' && (
        <span class="tag">drops {overflow === 'dropFront' ? 'front' : 'back'}</span>
      )}
      {list.deleteDropped && <span class="tag">deletes dropped</span>}
      {list.dropForMemory && <span class="tag">drops for memory</span>}
      {maxAttempts !== undefined && <span class="tag">{counted(maxAttempts, 'attempt')}</span>}
      {deadList !== undefined && (
        <span class="tag">
          dead to <Text of={deadList} />
        </span>
      )}
      {list.circular && <span class="tag">circular</span>}
    </>
  );
}

function CountField({
  name,
  label,
  count,
}: {
  name: string;
  label: string;
  count?: number;
}): VNode {
  return (
    <Field label={label}>
      {(id) => (
        <input
          id={id}
          name={name}
          type="number"
          min={0}
          placeholder="No limit"
          defaultValue={count}
        />
      )}
    </Field>
  );
}

export function RulesForm({ list }: { list: List }): VNode {
  const { api } = useSession();
  const [excess, setExcess] = useState(0);
  const save = async (fields: Fields): Promise<string> => {
    const rules: Question<'updateList'> = {
      list: list.name,
      maxLength: Number(fields.maxLength),
      overflow: fields.overflow as Overflow,
      deleteDropped: 'deleteDropped' in fields,
      dropForMemory: 'dropForMemory' in fields,
      maxAttempts: Number(fields.maxAttempts),
      deadList: fields.deadList,
    };
    const { length } = await api.call('getList', { list: list.name });
    const { maxLength = 0, overflow } = rules;
    const dropped: number = maxLength > 0 && overflow !== 'refuse' ? length - maxLength : 0;
    if (dropped > 0 && fields.mayDrop === undefined) {
      setExcess(dropped);
      throw new Error('These rules drop elements at once. Tick the box to go on.');
    }
    await api.call('updateList', rules);
    return 'The rules are saved.';
  };
  return (
    <Form title="Rules" verb="Save" onSubmit={save}>
      <div class="pair">
        <CountField name="maxLength" label="Cap on the length" count={list.maxLength} />
        <Field label="When it is full">
          {(id) => (
            <select id={id} name="overflow">
              {Object.entries(OVERFLOWS).map(([value, label]) => (
                <option value={value} selected={value === list.overflow}>
                  {label}
                </option>
              ))}
            </select>
          )}
        </Field>
      </div>
      <Check
        name="deleteDropped"
        label="Delete what is dropped from its table and other lists too"
        isOn={list.deleteDropped}
      />
      <Check
        name="dropForMemory"
        label="Also drop when the namespace is out of memory"
        isOn={list.dropForMemory}
      />
      <div class="pair">
        <CountField name="maxAttempts" label="Attempts for each job" count={list.maxAttempts} />
        <Field label="Dead list">
          {(id) => (
            <input
              id={id}
              name="deadList"
              placeholder={`${list.name}:dead`}
              defaultValue={ownDeadList(list)}
            />
          )}
        </Field>
      </div>
      {excess > 0 && <Check name="mayDrop" label={`Drop ${counted(excess, 'element')} now`} />}
    </Form>
  );
}
