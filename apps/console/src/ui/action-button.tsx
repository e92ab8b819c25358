import { type ReactNode, useState } from 'react';
import type { GraphqlCall } from '../api/call.js';
import { useAction } from '../api/use-action.js';
import { Button, type ButtonProps } from './button.js';
import { CallButton } from './call-button.js';
import { Dialog } from './dialog.js';
import { ErrorNotice } from './states.js';
import { toastError } from './toasts.js';

interface ActionProps<Data> extends ButtonProps {
  call: GraphqlCall<Data>;
  onDone?: (data: Data) => void;
}

/** One click, one mutation. */
export function ActionButton<Data>({ call, onDone, ...button }: ActionProps<Data>): ReactNode {
  const action = useAction(toastError);
  return <Button needs="WRITE" {...button} isBusy={action.isBusy} onClick={() => action.run(call, onDone)} />;
}

/** For what cannot be undone. */
export function ConfirmButton<Data>({
  call,
  onDone,
  question,
  consequence,
  ...button
}: ActionProps<Data> & { question: string; consequence: string }): ReactNode {
  const [isAsking, setIsAsking] = useState(false);
  const action = useAction();
  const done = (data: Data): void => {
    setIsAsking(false);
    onDone?.(data);
  };
  return (
    <>
      <Button needs="WRITE" {...button} onClick={() => setIsAsking(true)} />
      {isAsking && (
        <Dialog title={question} onClose={() => setIsAsking(false)}>
          <p>{consequence}</p>
          <ErrorNotice error={action.error} />
          <div className="row">
            <Button look="danger" isBusy={action.isBusy} onClick={() => action.run(call, done)}>
              {button.children}
            </Button>
            <Button onClick={() => setIsAsking(false)}>Keep it</Button>
            <CallButton call={call} />
          </div>
        </Dialog>
      )}
    </>
  );
}
