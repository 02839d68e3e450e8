import { useLayoutEffect, useState } from 'preact/hooks';

export interface Drag {
  readonly handle: string;
  /** The row that the pointer is over, and which half of it. */
  readonly over?: { readonly handle: string; readonly side: 'before' | 'after' };
}

function rowUnder({ clientX, clientY }: PointerEvent, dragged: string): Drag['over'] {
  const row: Element | null | undefined = document
    .elementFromPoint(clientX, clientY)
    ?.closest('[data-handle]');
  const handle: string = row?.getAttribute('data-handle') ?? dragged;
  if (!row || handle === dragged) return undefined;
  const { top, height } = row.getBoundingClientRect();
  return { handle, side: clientY < top + height / 2 ? 'before' : 'after' };
}

/**
 * Drags a row among those that have a `data-handle`. It follows pointer events, since a finger does
 * not start the browser's own drag and drop. Escape gives up.
 */
export function useDrag(
  onDrop: (drag: Required<Drag>) => void,
): [drag: Drag | undefined, start: (handle: string) => void] {
  const [drag, setDrag] = useState<Drag>();
  const handle: string | undefined = drag?.handle;
  useLayoutEffect(() => {
    if (handle === undefined) return;
    const listening: AbortController = new AbortController();
    const { signal } = listening;
    const follow = (event: PointerEvent): void =>
      setDrag({ handle, over: rowUnder(event, handle) });
    const drop = (event: PointerEvent): void => {
      const over: Drag['over'] = rowUnder(event, handle);
      setDrag(undefined);
      if (over !== undefined) onDrop({ handle, over });
    };
    addEventListener('pointermove', follow, { signal });
    addEventListener('pointerup', drop, { signal });
    addEventListener('pointercancel', () => setDrag(undefined), { signal });
    addEventListener('keydown', ({ key }) => key === 'Escape' && setDrag(undefined), { signal });
    return () => listening.abort();
  }, [handle]);
  return [drag, (started) => setDrag({ handle: started })];
}
