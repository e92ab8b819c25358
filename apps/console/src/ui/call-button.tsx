import { lazy, type ReactNode, Suspense, useState } from 'react';
import type { Call } from '../api/call.js';
import { Button } from './button.js';
import { Dialog } from './dialog.js';

// It needs GraphQL's parser, which nothing else does.
const CallText = lazy(() => import('./call-text.js'));

export function CallView({ call }: { call: Call }): ReactNode {
  return (
    <Suspense fallback={<span className="spinner" />}>
      <CallText call={call} />
    </Suspense>
  );
}

/** Shows the call behind a view or a form, to be copied. */
export function CallButton({ call }: { call: Call }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <>
      <Button look="quiet" icon="code" title="Show the GraphQL and curl call" onClick={() => setIsOpen(true)}>
        API call
      </Button>
      {isOpen && (
        <Dialog title="API call" onClose={() => setIsOpen(false)}>
          <CallView call={call} />
        </Dialog>
      )}
    </>
  );
}
