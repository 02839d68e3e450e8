import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon, IconButton } from './icon';

export const PAGE_SIZE: number = 50;

export interface Pages {
  readonly pageToken: string;
  /** The tokens of the pages up to this one. The first page has none. */
  readonly trail: readonly string[];
  readonly setTrail: (trail: string[]) => void;
}

/** Page tokens lead forwards only, so the way back is remembered. A new `search` starts over. */
export function usePages(search: string = ''): Pages {
  const [state, setState] = useState({ search, trail: Array<string>() });
  if (state.search !== search) setState({ search, trail: [] });
  const trail: string[] = state.search === search ? state.trail : [];
  const setTrail = (to: string[]): void => {
    setState({ search, trail: to });
    scrollTo(0, 0);
  };
  return { pageToken: trail.at(-1) ?? '', trail, setTrail };
}

export function Pager({ pages, next }: { pages: Pages; next: string }): VNode | null {
  const { trail, setTrail, pageToken } = pages;
  if (trail.length === 0 && next === '') return null;
  return (
    <footer class="pager">
      <span class="muted">Page {trail.length + 1}</span>
      <IconButton
        icon="back"
        label="Previous page"
        disabled={trail.length === 0}
        onClick={() => setTrail(trail.slice(0, -1))}
      />
      <IconButton
        icon="forward"
        label="Next page"
        disabled={next === ''}
        onClick={() => next !== pageToken && setTrail([...trail, next])}
      />
    </footer>
  );
}

interface SearchProps {
  label: string;
  text: string;
  onInput: (text: string) => void;
}

/** The shell moves the focus here when `/` is pressed. */
export function Search({ label, text, onInput }: SearchProps): VNode {
  return (
    <div class="search">
      <Icon name="search" />
      <input
        type="search"
        name="search"
        aria-label={label}
        placeholder={label}
        autocomplete="off"
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => onInput(currentTarget.value)}
      />
      <kbd aria-hidden="true">/</kbd>
    </div>
  );
}
