import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Refusal, token, Unreachable } from '../api/http';
import { refresh } from '../api/poll';
import { Store, useStore } from '../store';
import { IconButton } from './icon';
import { Text } from './text';

const SHOWN_MS: number = 8000;

type Message = { text: string; isError: boolean } | undefined;

const toast: Store<Message> = new Store<Message>(undefined);
token.listen(() => toast.set(undefined));

/** An edit. It may resolve with a sentence on what it did. */
export type Edit = () => Promise<unknown>;

export function explain(error: unknown): string {
  if (error instanceof Unreachable) {
    return 'The server did not answer. An edit may still have taken effect.';
  }
  return error instanceof Refusal ? `${error.reason}: ${error.message}` : (error as Error).message;
}

export async function perform(edit: Edit): Promise<void> {
  const text: unknown = await edit().finally(refresh);
  toast.set(typeof text === 'string' ? { text, isError: false } : undefined);
}

/** For an edit that has no dialog to show its refusal in. */
export function attempt(edit: Edit): void {
  perform(edit).catch((error: unknown) => toast.set({ text: explain(error), isError: true }));
}

export function Toast(): VNode {
  const shown: Message = useStore(toast);
  useEffect(() => {
    if (shown?.isError !== false) return;
    const timer: number = window.setTimeout(() => toast.set(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div role="status">
      {shown !== undefined && (
        <div class={shown.isError ? 'toast failed' : 'toast'}>
          <Text of={shown.text} />
          <IconButton icon="close" label="Dismiss" onClick={() => toast.set(undefined)} />
        </div>
      )}
    </div>
  );
}
