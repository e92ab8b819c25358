import { type ReactNode, useContext, useState } from 'react';
import { Role } from '#contract';
import { createKey, listKeys, revokeKey } from '../api/operations/access.js';
import { useAction } from '../api/use-action.js';
import { usePages } from '../api/use-pages.js';
import { Form } from '../forms/field.js';
import { asChoices, SelectField, TextField } from '../forms/inputs.js';
import { useHasRole, ViewerContext } from '../shell/viewer.js';
import { formatMoment } from '../text/times.js';
import { wordsOf } from '../text/words.js';
import { ConfirmButton } from '../ui/action-button.js';
import { Button } from '../ui/button.js';
import { CallButton } from '../ui/call-button.js';
import { CodeBlock } from '../ui/code-block.js';
import { Dialog } from '../ui/dialog.js';
import { Badge, Card, Page } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { Empty, ErrorNotice, Loaded, LoadMore } from '../ui/states.js';

const ROLE_DESCRIPTIONS: Record<Role, string> = {
  READ: 'Looks, downloads and predicts.',
  WRITE: 'Also uploads, runs jobs and deletes.',
  ADMIN: 'Also manages keys.',
};

function NewKey(): ReactNode {
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('READ');
  const [secret, setSecret] = useState<string>();
  const action = useAction();
  const call = createKey({ input: { name: name.trim() || undefined, role } });
  return (
    <Card title="New key">
      <Form
        onSubmit={() =>
          action.run(call, (data) => {
            setSecret(data.createKey.secret);
            setName('');
          })
        }
      >
        <TextField label="Name" hint="Who or what will use it." value={name} onChange={setName} />
        <SelectField
          label="Role"
          hint={ROLE_DESCRIPTIONS[role]}
          value={role}
          choices={asChoices(Role.options, wordsOf)}
          onChange={(next) => setRole(next as Role)}
        />
        <ErrorNotice error={action.error} />
        <div className="row">
          <Button type="submit" look="primary" isBusy={action.isBusy}>
            Make key
          </Button>
          <CallButton call={call} />
        </div>
      </Form>
      {secret && (
        <Dialog title="Copy the key now" onClose={() => setSecret(undefined)}>
          <p>It cannot be shown again. Whoever has the key or the link can use it.</p>
          <CodeBlock label="Key" text={secret} />
          <CodeBlock label="Sign-in link" text={`${location.origin}/#key=${encodeURIComponent(secret)}`} />
        </Dialog>
      )}
    </Card>
  );
}

function KeyList(): ReactNode {
  const pages = usePages(listKeys({}));
  const ownId = useContext(ViewerContext)?.key.id;
  return (
    <div className="stack">
      <Loaded from={pages}>
        {(keys) => (
          <SimpleTable
            label="Keys"
            items={keys}
            keyOf={({ id }) => id}
            columns={[
              {
                title: 'Name',
                cell: ({ id, name }) => (
                  <>
                    {name ?? <span className="muted">Unnamed</span>}{' '}
                    {id === ownId && <Badge tone="busy">Signed in</Badge>}
                  </>
                ),
              },
              { title: 'Role', cell: ({ role, operator }) => (operator ? 'Operator' : wordsOf(role)) },
              { title: 'Made', cell: ({ createdAt }) => formatMoment(createdAt) },
              {
                title: 'Actions',
                isRight: true,
                cell: ({ id, name, operator }) =>
                  !operator && (
                    <ConfirmButton
                      call={revokeKey({ id })}
                      question={`Revoke ${name ?? 'this key'}?`}
                      consequence={
                        id === ownId
                          ? 'You are signed in with it, and will be signed out.'
                          : 'Whatever uses it stops working at once.'
                      }
                    >
                      Revoke
                    </ConfirmButton>
                  ),
              },
            ]}
          />
        )}
      </Loaded>
      <LoadMore pages={pages} />
    </div>
  );
}

export default function KeysPage(): ReactNode {
  return (
    <Page title="Keys" summary="Each key opens this project, with one role.">
      {useHasRole('ADMIN') ? (
        <div className="workbench">
          <NewKey />
          <KeyList />
        </div>
      ) : (
        <Empty icon="key" title="Only an admin key manages keys" />
      )}
    </Page>
  );
}
