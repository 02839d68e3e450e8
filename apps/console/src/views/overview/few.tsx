import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

interface Props {
  rows: VNode[];
  count?: number;
  /** The cells of its head, if it has one. */
  children?: ComponentChildren;
}

/** A table of the first rows, with a button for the rest. */
export function Few({ rows, count = 5, children }: Props): VNode | null {
  const [showsAll, setShowsAll] = useState(false);
  if (rows.length === 0) return null;
  return (
    <>
      <table class="compact">
        {children !== undefined && (
          <thead>
            <tr>{children}</tr>
          </thead>
        )}
        <tbody>{showsAll ? rows : rows.slice(0, count)}</tbody>
      </table>
      {rows.length > count && (
        <button class="more" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${rows.length}`}
        </button>
      )}
    </>
  );
}
