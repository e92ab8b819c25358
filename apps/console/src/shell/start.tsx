import { QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, useSyncExternalStore } from 'react';
import { createRoot } from 'react-dom/client';
import { callLog } from '../api/call-log.js';
import { getViewer } from '../api/operations/access.js';
import { keyStore } from '../api/session.js';
import { queryClient, useData } from '../api/use-data.js';
import { Loaded } from '../ui/states.js';
import { Toasts } from '../ui/toasts.js';
import { Pages } from './pages.js';
import { Sidebar } from './sidebar.js';
import { SignIn } from './sign-in.js';
import { ViewerContext } from './viewer.js';

function SignedIn(): ReactNode {
  return (
    <Loaded from={useData(getViewer({}), { isFixed: true })}>
      {({ viewer }) => (
        <ViewerContext value={viewer}>
          <div className="shell">
            <button className="button skip" onClick={() => document.querySelector('main')?.focus()}>
              Skip to content
            </button>
            <Sidebar viewer={viewer} />
            <Pages />
            <Toasts />
          </div>
        </ViewerContext>
      )}
    </Loaded>
  );
}

function Console(): ReactNode {
  const key = useSyncExternalStore(keyStore.subscribe, keyStore.get);
  return key === null ? <SignIn /> : <SignedIn key={key} />;
}

export function start(): void {
  // Nothing that one key fetched is shown to the next.
  keyStore.subscribe(() => {
    queryClient.clear();
    callLog.set([]);
  });
  createRoot(document.getElementById('root') as HTMLElement).render(
    <QueryClientProvider client={queryClient}>
      <Console />
    </QueryClientProvider>,
  );
}
