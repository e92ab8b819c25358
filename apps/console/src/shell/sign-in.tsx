import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState, useSyncExternalStore } from 'react';
import { getViewer } from '../api/operations/access.js';
import { clientOf, couldBeKey, keyStore } from '../api/session.js';
import { authErrorStore } from '../api/use-data.js';
import { Field, Form } from '../forms/field.js';
import { Button } from '../ui/button.js';
import { ErrorNotice } from '../ui/states.js';
import logo from './logo.svg';

async function signIn(typed: string): Promise<void> {
  // The whole sign-in link is accepted too.
  const key = typed.trim().replace(/^https?:.*#key=/, '');
  if (!couldBeKey(key)) throw new Error('That is not a key: a key has no spaces or accents.');
  await clientOf(key).graphql(getViewer.query);
  authErrorStore.set(null);
  keyStore.set(key);
}

export function SignIn(): ReactNode {
  const [typed, setTyped] = useState('');
  const authError = useSyncExternalStore(authErrorStore.subscribe, authErrorStore.get);
  const { mutate, isPending, error } = useMutation({ mutationFn: signIn });
  return (
    <main className="sign-in">
      <Form className="card stack" onSubmit={() => mutate(typed)}>
        <img src={logo} alt="" />
        <h1>Sign in to Assay</h1>
        <Field
          label="API key"
          hint="Assay prints a key, and a link that signs you in, when it first starts. An admin can make more."
        >
          {(control) => (
            <input
              {...control}
              type="password"
              autoComplete="current-password"
              autoFocus
              required
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
            />
          )}
        </Field>
        <ErrorNotice error={error ?? authError} />
        <Button type="submit" look="primary" isBusy={isPending}>
          Sign in
        </Button>
      </Form>
    </main>
  );
}
