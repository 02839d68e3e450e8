import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Answer, Item, Question } from '../../api/json';
import { usePoll } from '../../api/poll';
import type { Stage } from '../../api/queues';
import { useWatch, type Watched } from '../../api/watch';
import { fieldsOf, Form, showDialog } from '../../parts/dialog';
import { Icon, IconButton } from '../../parts/icon';
import { Empty, Problem } from '../../parts/page';
import { PAGE_SIZE } from '../../parts/paging';
import { Preview, Text } from '../../parts/text';
import { attempt } from '../../parts/toast';
import { amendRoute } from '../../route';
import { useSession } from '../../shell/session';
import { age, counted, whole } from '../../text/numbers';
import { OpenElement } from '../element';
import { type Drag, useDrag } from './drag';

type Detail = Answer<'getElement'>;

/** Watch does not carry a job's error or its deadline. Only the stages that show them ask. */
function useDetails(items: readonly Item[], offset: number | undefined): Map<string, Detail> {
  const { api } = useSession();
  // A busy list changes many times between two polls, and each poll takes the latest.
  const latest: RefObject<readonly Item[]> = useRef(items);
  latest.current = items;
  const { data = [] } = usePoll(
    () =>
      api.callEach(
        'getElement',
        latest.current.map(({ handle }) => ({ element: { handle }, omitValues: true })),
      ),
    [offset, items.length > 0],
  );
  return new Map(
    data.flatMap((detail) => (detail.element ? [[detail.element.handle, detail]] : [])),
  );
}

function RemoveForm({ list, item }: { list: string; item: Item }): VNode {
  const { api } = useSession();
  const elements: Question<'remove'>['elements'] = [
    { handle: item.handle, ifVersion: item.version },
  ];
  return (
    <Form
      title="Remove this element?"
      verb="Remove"
      destroys
      onSubmit={() => api.call('remove', { list, elements, omitValues: true })}
    >
      <pre>{item.value === undefined ? item.handle : <Preview value={item.value} />}</pre>
      <p>Unless a table or another list holds it, it is gone for good.</p>
    </Form>
  );
}

function Pager({ watched: { offset, length, omitsValues } }: { watched: Watched }): VNode {
  const show = (index: number): void => amendRoute({ at: index > 0 ? index : '' });
  const lastPage: number = Math.max(0, length - PAGE_SIZE);
  return (
    <div class="pager">
      <span class="muted">
        {counted(length, 'element')}
        {omitsValues && ', too large to show together'}
      </span>
      <form onSubmit={(event) => show(Math.min(Number(fieldsOf(event).index), length - 1))}>
        <input
          name="index"
          type="number"
          min={0}
          aria-label="Go to index"
          placeholder="Go to index"
          required
        />
      </form>
      <IconButton
        icon="back"
        label="Previous page"
        disabled={offset === 0}
        onClick={() => show(Math.min(offset - PAGE_SIZE, lastPage))}
      />
      <IconButton
        icon="forward"
        label="Next page"
        disabled={offset >= lastPage}
        onClick={() => show(offset + PAGE_SIZE)}
      />
    </div>
  );
}

const STEPS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };

interface Props {
  list: string;
  stage: Stage | undefined;
  offset: number;
}

export function Elements({ list, stage, offset }: Props): VNode {
  const { api, mayWrite } = useSession();
  const { watched, error } = useWatch(api.namespace, list, offset, PAGE_SIZE);
  const items: readonly Item[] = watched?.items ?? [];
  const hasKeys: boolean = items.some(({ key }) => key !== undefined);
  const showsErrors: boolean = stage === 'dead' || stage === 'delayed';
  const details: Map<string, Detail> = useDetails(showsErrors ? items : [], watched?.offset);
  // A move would end a job's lease or its delay.
  const mayReorder: boolean = mayWrite && stage !== 'working' && stage !== 'delayed';

  // With `from`, a job that a worker has claimed meanwhile is not pulled back.
  const move = (handle: string, to: Question<'move'>['to']): void =>
    attempt(() => api.call('move', { list, from: list, element: { handle }, to }));
  const moveBeside = ({ handle, over }: Required<Drag>): void =>
    move(
      handle,
      over.side === 'before'
        ? { before: { handle: over.handle } }
        : { after: { handle: over.handle } },
    );
  const [drag, startDrag] = useDrag(moveBeside);

  const moveByKey = (event: KeyboardEvent, at: number): void => {
    const step: number | undefined = STEPS[event.key];
    if (step === undefined || watched === undefined) return;
    event.preventDefault();
    const index: number = watched.offset + at + step;
    if (index < 0 || index >= watched.length) return;
    move(items[at].handle, { index: step < 0 ? index : index + 1 });
    if (at + step < 0 || at + step >= PAGE_SIZE) amendRoute({ at: watched.offset + step });
  };

  // A row that moves in the document loses the focus, which the keyboard needs for the next step.
  const focused: RefObject<Element | null> = useRef<Element>(null);
  focused.current = document.activeElement;
  useLayoutEffect(() => {
    if (document.activeElement === document.body && focused.current instanceof HTMLButtonElement) {
      focused.current.focus({ preventScroll: true });
    }
  });

  const row = (item: Item, at: number): VNode => {
    const { handle, key } = item;
    const index: number = (watched?.offset ?? 0) + at;
    const { lastError = '', dueInMs } = details.get(handle) ?? {};
    const state: string | undefined =
      drag?.handle === handle
        ? 'dragged'
        : drag?.over?.handle === handle
          ? drag.over.side
          : undefined;
    return (
      <tr key={handle} data-handle={handle} class={state}>
        {mayReorder && (
          <td class="control">
            <button
              class="quiet square grip"
              aria-label={`Move element ${index}`}
              title="Drag, or press the up and down arrows"
              onPointerDown={({ button }) => button === 0 && startDrag(handle)}
              onKeyDown={(event) => moveByKey(event, at)}
            >
              <Icon name="grip" />
            </button>
          </td>
        )}
        <td class="number muted index">{whole(index)}</td>
        {hasKeys && <td class="key">{key !== undefined && <Text of={key} />}</td>}
        <td class="fill">
          <OpenElement item={item} />
        </td>
        {showsErrors && (
          <td class="error bad" title={lastError}>
            <Text of={lastError} />
          </td>
        )}
        {stage === 'delayed' && <td class="number">{dueInMs !== undefined && age(dueInMs)}</td>}
        <td class="handle wide-only">{handle}</td>
        {mayWrite && (
          <td class="control">
            <IconButton
              icon="trash"
              label={`Remove element ${index}`}
              onClick={() => showDialog(<RemoveForm list={list} item={item} />)}
            />
          </td>
        )}
      </tr>
    );
  };

  return (
    <>
      <Problem error={error} />
      {watched && (
        <div class="card">
          <Pager watched={watched} />
          {items.length === 0 ? (
            <Empty>
              {watched.length === 0 ? 'The list is empty.' : 'The list ends before this page.'}
            </Empty>
          ) : (
            <table class={drag && 'dragging'}>
              <thead>
                <tr>
                  {mayReorder && <th aria-label="Move" />}
                  <th class="number index">Index</th>
                  {hasKeys && <th>Key</th>}
                  <th>Value</th>
                  {showsErrors && <th>Last error</th>}
                  {stage === 'delayed' && <th class="number">Due in</th>}
                  <th class="wide-only">Handle</th>
                  {mayWrite && <th aria-label="Remove" />}
                </tr>
              </thead>
              <tbody>{items.map(row)}</tbody>
            </table>
          )}
        </div>
      )}
    </>
  );
}
