import type { VNode } from 'preact';
import type { Value } from '../api/json';
import { base64Of, isTypable } from '../text/values';
import { Check, Field, type Fields } from './dialog';

/** A value that a text field would change is edited as base64. */
export function ValueField({ value = '' }: { value?: Value }): VNode {
  const text: string = isTypable(value) ? value : base64Of(value);
  return (
    <>
      <Field label="Value">
        {(id) => <textarea id={id} name="value" rows={6} spellcheck={false} defaultValue={text} />}
      </Field>
      <Check name="base64" label="This is base64, for bytes" isOn={!isTypable(value)} />
    </>
  );
}

export function valueFrom({ value = '', base64 }: Fields): Value {
  return base64 === undefined ? value : { base64: value.replace(/\s/g, '') };
}
