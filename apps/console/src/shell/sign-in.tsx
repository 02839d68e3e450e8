import type { VNode } from 'preact';
import { token } from '../api/http';
import { Field, fieldsOf } from '../parts/dialog';
import { Logo } from '../parts/icon';

export function SignIn({ wasRefused }: { wasRefused: boolean }): VNode {
  return (
    <main class="sign-in">
      <form class="card" onSubmit={(event) => token.set(fieldsOf(event).token?.trim() ?? null)}>
        <h1>
          <Logo /> pinlist
        </h1>
        <Field label="Token" hint="This server needs one. It is kept until you close this tab.">
          {(id) => (
            <input
              id={id}
              ref={focus}
              name="token"
              type="password"
              autocomplete="off"
              pattern="\s*[!-~]+\s*"
              title="A token is one word of ASCII characters."
              required
            />
          )}
        </Field>
        {wasRefused && (
          <p class="problem" role="alert">
            The token is unknown or revoked.
          </p>
        )}
        <button class="primary">Sign in</button>
      </form>
    </main>
  );
}

function focus(input: HTMLInputElement | null): void {
  input?.focus();
}
