import type { ComponentChildren, RefObject, TargetedSubmitEvent, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { token } from '../api/http';
import { route } from '../route';
import { Store, useStore } from '../store';
import { Text } from './text';
import { explain, perform } from './toast';

const shown: Store<VNode | undefined> = new Store<VNode | undefined>(undefined);
route.listen(closeDialog);
token.listen(closeDialog);

/** Takes the place of any dialog that is open. */
export function showDialog(content: VNode): void {
  shown.set(content);
}

export function closeDialog(): void {
  shown.set(undefined);
}

/** The browser's own dialog keeps the focus inside it, closes on Escape, and gives the focus back. */
export function DialogHost(): VNode {
  const content: VNode | undefined = useStore(shown);
  const host: RefObject<HTMLDialogElement | null> = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    host.current?.close();
    if (content !== undefined) host.current?.showModal();
  }, [content]);
  return (
    <dialog ref={host} aria-labelledby="dialog-title" onCancel={closeDialog}>
      {content}
    </dialog>
  );
}

export function DialogTitle({ children }: { children: ComponentChildren }): VNode {
  return <h2 id="dialog-title">{children}</h2>;
}

/** A form's fields by name. A box that is not ticked is missing. */
export type Fields = Partial<Record<string, string>>;

export function fieldsOf(event: TargetedSubmitEvent<HTMLFormElement>): Fields {
  event.preventDefault();
  return Object.fromEntries(new FormData(event.currentTarget)) as Fields;
}

interface FormProps {
  title: string;
  /** The label of the button that submits it. */
  verb: string;
  /** The focus then starts on Cancel. */
  destroys?: boolean;
  onSubmit: (fields: Fields) => Promise<unknown>;
  children: ComponentChildren;
}

/** A dialog's form. After a refusal it stays open, with what was typed. */
export function Form({ title, verb, destroys = false, onSubmit, children }: FormProps): VNode {
  const [isBusy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  const submit = (fields: Fields): void => {
    if (isBusy) return;
    setBusy(true);
    perform(() => onSubmit(fields)).then(closeDialog, (error: unknown) => {
      setBusy(false);
      setProblem(explain(error));
    });
  };
  return (
    <form onSubmit={(event) => submit(fieldsOf(event))}>
      <DialogTitle>{title}</DialogTitle>
      {children}
      {problem !== undefined && (
        <p class="problem" role="alert">
          <Text of={problem} />
        </p>
      )}
      <footer>
        <button type="button" autofocus={destroys} onClick={closeDialog}>
          Cancel
        </button>
        <button class={destroys ? 'danger' : 'primary'} aria-disabled={isBusy}>
          {verb}
        </button>
      </footer>
    </form>
  );
}

interface FieldProps {
  label: string;
  hint?: string;
  /** Makes the control, with the id that its label points to. */
  children: (id: string) => VNode;
}

export function Field({ label, hint, children }: FieldProps): VNode {
  const id: string = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children(id)}
      {hint !== undefined && <small class="muted">{hint}</small>}
    </div>
  );
}

export function Check({
  name,
  label,
  isOn,
}: {
  name: string;
  label: string;
  isOn?: boolean;
}): VNode {
  return (
    <label class="check">
      <input type="checkbox" name={name} defaultChecked={isOn} /> {label}
    </label>
  );
}
