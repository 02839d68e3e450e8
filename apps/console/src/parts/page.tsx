import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId } from 'preact/hooks';
import { Refusal } from '../api/http';
import { Text } from './text';

interface HeadingProps {
  title: string;
  /** The link to the view above this one. */
  above?: VNode;
  facts?: ComponentChildren;
  /** The actions. */
  children?: ComponentChildren;
}

export function Heading({ title, above, facts, children }: HeadingProps): VNode {
  useEffect(() => void (document.title = `${title} · pinlist`), [title]);
  return (
    <header class="heading">
      <div>
        {above !== undefined && <div class="above">{above}</div>}
        <h1>
          <Text of={title} />
        </h1>
        {facts !== undefined && <p class="facts">{facts}</p>}
      </div>
      <div class="actions">{children}</div>
    </header>
  );
}

interface CardProps {
  title: string;
  note?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, note, children }: CardProps): VNode {
  const id: string = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        <span class="muted">{note}</span>
      </header>
      {children}
    </section>
  );
}

export function Empty({ children }: { children: ComponentChildren }): VNode {
  return <p class="empty">{children}</p>;
}

/** A refusal of what a view reads. That the server is away is said once, by the shell. */
export function Problem({ error }: { error: Error | undefined }): VNode | null {
  if (!(error instanceof Refusal)) return null;
  return (
    <p class="problem" role="alert">
      <strong>{error.reason}</strong> <Text of={error.message} />
    </p>
  );
}

export function Meter({ ratio }: { ratio: number }): VNode {
  return (
    <span class="meter" aria-hidden="true">
      <span style={{ width: `${Math.min(1, ratio) * 100}%` }} />
    </span>
  );
}

interface StatProps {
  label: string;
  value: string;
  unit: string;
  children?: ComponentChildren;
}

export function Stat({ label, value, unit, children }: StatProps): VNode {
  return (
    <section class="card stat" aria-label={label}>
      <h2>{label}</h2>
      <p>
        <strong>{value}</strong> <span class="muted">{unit}</span>
      </p>
      {children}
    </section>
  );
}
