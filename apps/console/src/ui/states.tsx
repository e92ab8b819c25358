import type { ReactNode } from 'react';
import { AssayError } from '#client';
import type { Warning } from '#contract';
import type { Pages } from '../api/use-pages.js';
import { Button } from './button.js';
import { Icon, type IconName } from './icon.js';

export function Loading({ children = 'Loading…' }: { children?: ReactNode }): ReactNode {
  return (
    <div className="loading" role="status">
      <span className="spinner" /> {children}
    </div>
  );
}

export function Empty({
  icon = 'search',
  title,
  children,
}: {
  icon?: IconName;
  title: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="empty">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

interface ErrorProps {
  error: { message: string; code?: string } | null;
  retry?: () => unknown;
}

export function ErrorNotice({ error, retry }: ErrorProps): ReactNode {
  if (!error) return null;
  return (
    <div className="notice bad" role="alert">
      {/* An SQL error marks its position with a caret, on a line of its own. */}
      <span className={`grow message ${error.message.includes('\n') ? 'mono' : ''}`}>{error.message}</span>
      {error.code && <code>{error.code}</code>}
      {retry && <Button onClick={() => void retry()}>Try again</Button>}
    </div>
  );
}

export function Warnings({ warnings }: { warnings: readonly Warning[] }): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <ul className="notice warning" aria-label="Warnings">
      {warnings.map(({ message }, index) => (
        <li key={index}>{message}</li>
      ))}
    </ul>
  );
}

interface LoadedProps<Data> {
  from: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  children: (data: Data) => ReactNode;
}

/** Shows the data once it has loaded, and a spinner or the error until then. If a refetch fails, the old data stays. */
export function Loaded<Data>({ from: { data, error, refetch }, children }: LoadedProps<Data>): ReactNode {
  if (data === undefined && error instanceof AssayError && error.code === 'NOT_FOUND') {
    return (
      <Empty title="Not found">
        <p role="alert">{error.message} It may have been deleted, or belong to another project.</p>
      </Empty>
    );
  }
  return (
    <>
      <ErrorNotice error={error} retry={refetch} />
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}

export function LoadMore({ pages }: { pages: Pages<unknown> }): ReactNode {
  return (
    pages.loadMore && (
      <div className="row">
        <Button isBusy={pages.isLoadingMore} onClick={pages.loadMore}>
          Load older ones
        </Button>
      </div>
    )
  );
}
