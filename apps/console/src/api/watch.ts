import { useState } from 'preact/hooks';
import { isRefusal, open, Refusal } from './http';
import type { Answer, Item } from './json';
import { useRepeat } from './repeat';

const RETRY_MS: number = 1000;

/** The server sends a comment every 15 s, so a stream that is silent for this long is dead. */
const SILENCE_MS: number = 40_000;

/** A stretch of a list, kept up to date. */
export interface Watched {
  readonly offset: number;
  readonly items: readonly Item[];
  /** Of the whole list. */
  readonly length: number;
  /** The values were too large to be watched together. */
  readonly omitsValues: boolean;
}

/** `EventSource` cannot send a token, so this reads the events from `fetch`. */
async function* messagesOf(response: Response): AsyncGenerator<Answer<'watch'>> {
  const reader: ReadableStreamDefaultReader<string> | undefined = response.body
    ?.pipeThrough(new TextDecoderStream())
    .getReader();
  for (let rest: string = ''; reader !== undefined;) {
    const silence: number = window.setTimeout(() => void reader.cancel(), SILENCE_MS);
    const { done, value } = await reader.read().finally(() => clearTimeout(silence));
    if (done) return;
    const lines: string[] = (rest + value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      if (line.startsWith('data:')) yield JSON.parse(line.slice('data:'.length)) as Answer<'watch'>;
    }
  }
}

export function useWatch(
  namespace: string,
  list: string,
  offset: number,
  limit: number,
): { watched?: Watched; error?: Error } {
  const [watched, setWatched] = useState<Watched>();
  const [error, setError] = useState<Error>();

  const follow = async (signal: AbortSignal, omitsValues: boolean): Promise<void> => {
    const query: string = `lists=${encodeURIComponent(list)}&offset=${offset}&limit=${limit}&omitValues=${String(omitsValues)}`;
    let items: Item[] = [];
    for await (const message of messagesOf(await open(`watch?${query}`, { namespace, signal }))) {
      if (message.error !== undefined) throw new Refusal(message.error);
      if (message.reset === true) items = [];
      for (const { index, removed, elements, length } of message.changes) {
        items = items.toSpliced(index, removed, ...elements);
        setWatched({ offset, items, length, omitsValues });
      }
      setError(undefined);
    }
  };

  const step = (stopped: AbortSignal): Promise<void> =>
    follow(stopped, false)
      .catch((failure: unknown) => {
        if (!isRefusal(failure, 'TOO_LARGE')) throw failure;
        return follow(stopped, true);
      })
      .catch((failure: unknown) => setError(failure instanceof Refusal ? failure : undefined));

  useRepeat(step, RETRY_MS, [namespace, list, offset, limit]);
  return { watched, error };
}
