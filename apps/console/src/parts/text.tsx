import type { VNode } from 'preact';
import type { Value } from '../api/json';
import { bytes } from '../text/numbers';
import { hexOf, sizeOf } from '../text/values';

/** Characters that cannot be seen, or that reorder their neighbours. */
const HIDDEN: RegExp = /([\p{Cc}\p{Bidi_Control}\u200b\u2028\u2029\ufeff])/u;
const ESCAPES: Partial<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const PREVIEW_CHARS: number = 200;
const PREVIEW_BYTES: number = 24;

function escaped(char: string): string {
  return ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A user's text. Hidden characters are marked escapes, so that two texts that differ look it. */
export function Text({ of, keepsLines }: { of: string; keepsLines?: boolean }): VNode {
  const isKept = (char: string): boolean => keepsLines === true && '\n\t'.includes(char);
  return (
    <bdi class="text">
      {of
        .split(HIDDEN)
        .map((part, at) =>
          at % 2 === 0 || isKept(part) ? part : <span class="escape">{escaped(part)}</span>,
        )}
    </bdi>
  );
}

/** The start of a value, on one line. */
export function Preview({ value }: { value: Value | undefined }): VNode {
  if (value === undefined) return <span class="muted">Open to see the value</span>;
  if (value === '') return <span class="muted">empty</span>;
  if (typeof value !== 'string') {
    return (
      <>
        <span class="tag">binary, {bytes(sizeOf(value))}</span> {hexOf(value, PREVIEW_BYTES)}
        {sizeOf(value) > PREVIEW_BYTES && ' …'}
      </>
    );
  }
  if (value.length <= PREVIEW_CHARS) return <Text of={value} />;
  return (
    <>
      <span class="tag">{bytes(sizeOf(value))}</span> <Text of={value.slice(0, PREVIEW_CHARS)} />…
    </>
  );
}
