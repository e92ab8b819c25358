import { type ReactNode, useState, useSyncExternalStore } from 'react';
import { callLog, nameOfCall } from '../api/call-log.js';
import { Button } from '../ui/button.js';
import { CallView } from '../ui/call-button.js';
import { Dialog } from '../ui/dialog.js';
import { Empty } from '../ui/states.js';

function CallList(): ReactNode {
  const calls = useSyncExternalStore(callLog.subscribe, callLog.get);
  const [chosen, setChosen] = useState(0);
  if (calls.length === 0) {
    return (
      <Empty icon="code" title="No actions yet">
        <p>Whatever you upload, run, change or download is listed here, as a call that you can copy.</p>
      </Empty>
    );
  }
  return (
    <>
      <select aria-label="Action" value={chosen} onChange={({ target }) => setChosen(Number(target.value))}>
        {calls.map((call, index) => (
          <option key={index} value={index}>
            {calls.length - index}. {nameOfCall(call)}
          </option>
        ))}
      </select>
      <CallView call={calls[chosen]} />
    </>
  );
}

/** The call behind every action, also those that are only a button. */
export function RecentCalls(): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <>
      <Button look="quiet" icon="list" onClick={() => setIsOpen(true)}>
        <span className="label">Recent calls</span>
      </Button>
      {isOpen && (
        <Dialog title="Recent calls" onClose={() => setIsOpen(false)}>
          <CallList />
        </Dialog>
      )}
    </>
  );
}
