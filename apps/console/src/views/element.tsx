import type { ComponentChildren, VNode } from 'preact';
import type { Api } from '../api/api';
import type { Answer, Item, Value } from '../api/json';
import { closeDialog, DialogTitle, Form, showDialog } from '../parts/dialog';
import { Preview, Text } from '../parts/text';
import { attempt } from '../parts/toast';
import { ValueField, valueFrom } from '../parts/value-field';
import { linkTo } from '../route';
import { useSession } from '../shell/session';
import { age, bytes, whole } from '../text/numbers';
import { bytesOf, hexOf, sizeOf } from '../text/values';

type Detail = Answer<'getElement'>;

const SHOWN_CHARS: number = 16_384;
const SHOWN_BYTES: number = 1024;

/** As a file of bytes, which no browser runs or shows. */
function download(handle: string, value: Value): void {
  const link: HTMLAnchorElement = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([bytesOf(value)], { type: 'application/octet-stream' }));
  link.download = `${handle}.bin`;
  link.click();
  URL.revokeObjectURL(link.href);
}

function WholeValue({ value }: { value: Value }): VNode {
  const isText: boolean = typeof value === 'string';
  const isCut: boolean =
    typeof value === 'string' ? value.length > SHOWN_CHARS : sizeOf(value) > SHOWN_BYTES;
  return (
    <div class="field">
      <pre tabindex={0} aria-label="Value">
        {typeof value === 'string' ? (
          <Text of={value.slice(0, SHOWN_CHARS)} keepsLines />
        ) : (
          hexOf(value, SHOWN_BYTES)
        )}
      </pre>
      <small class="muted">
        {bytes(sizeOf(value))} of {isText ? 'text' : 'binary data'}.
        {isCut && ' This is its start. Download it to see all.'}
      </small>
    </div>
  );
}

export function Places({ lists }: Pick<Detail, 'lists'>): VNode {
  if (lists.length === 0) return <span class="muted">None</span>;
  return (
    <span class="places">
      {lists.map(({ list, index }) => (
        <a href={linkTo('list', { name: list, at: index || '' })} onClick={closeDialog}>
          <Text of={list} /> <span class="muted">at {whole(index)}</span>
        </a>
      ))}
    </span>
  );
}

function Fact({ label, children }: { label: string; children: ComponentChildren }): VNode | null {
  if (children === undefined || children === false) return null;
  return (
    <>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </>
  );
}

function EditForm({ item: { handle, version, value } }: { item: Item }): VNode {
  const { api } = useSession();
  return (
    <Form
      title="Edit the value"
      verb="Save"
      onSubmit={(fields) =>
        api.call('update', {
          handle,
          ifVersion: version,
          value: valueFrom(fields),
          omitValues: true,
        })
      }
    >
      <ValueField value={value} />
    </Form>
  );
}

function DeleteForm({ item: { handle, version, value } }: { item: Item }): VNode {
  const { api } = useSession();
  return (
    <Form
      title="Delete this element?"
      verb="Delete"
      destroys
      onSubmit={() =>
        api.call('deleteElement', { element: { handle }, ifVersion: version, omitValues: true })
      }
    >
      <pre>
        <Preview value={value} />
      </pre>
      <p>It leaves its table and all its lists. This cannot be undone.</p>
    </Form>
  );
}

function ElementDialog({ item, detail }: { item: Item; detail: Detail }): VNode {
  const { mayWrite } = useSession();
  const { handle, value = '', table, key = '' } = item;
  const { lists, attempts, lastError, dueInMs, expiresInMs } = detail;
  return (
    <div>
      <DialogTitle>{table === undefined ? 'Element' : <Text of={key} />}</DialogTitle>
      <WholeValue value={value} />
      <dl>
        <Fact label="Handle">{handle}</Fact>
        <Fact label="Table">
          {table !== undefined && (
            <a href={linkTo('table', { name: table, key })} onClick={closeDialog}>
              <Text of={table} />
            </a>
          )}
        </Fact>
        <Fact label="Lists">
          <Places lists={lists} />
        </Fact>
        <Fact label="Attempts">{attempts}</Fact>
        <Fact label="Last error">
          {lastError !== undefined && <Text of={lastError} keepsLines />}
        </Fact>
        <Fact label="Due in">{dueInMs !== undefined && age(dueInMs)}</Fact>
        <Fact label="Expires in">{expiresInMs !== undefined && age(expiresInMs)}</Fact>
      </dl>
      <footer>
        {mayWrite && (
          <button class="quiet apart" onClick={() => showDialog(<DeleteForm item={item} />)}>
            Delete
          </button>
        )}
        <button onClick={() => download(handle, value)}>Download</button>
        {mayWrite && <button onClick={() => showDialog(<EditForm item={item} />)}>Edit</button>}
        <button autofocus onClick={closeDialog}>
          Close
        </button>
      </footer>
    </div>
  );
}

async function showElement(api: Api, handle: string): Promise<void> {
  const detail: Detail = await api.call('getElement', { element: { handle } });
  if (detail.element) showDialog(<ElementDialog item={detail.element} detail={detail} />);
}

/** The start of an element's value, which opens all that is known of it. */
export function OpenElement({ item: { handle, value } }: { item: Item }): VNode {
  const { api } = useSession();
  return (
    <button class="value" onClick={() => attempt(() => showElement(api, handle))}>
      <Preview value={value} />
    </button>
  );
}
