import { type ReactNode, useEffect, useId } from 'react';
import { Link } from 'wouter';

interface PageProps {
  title: string;
  /** Beside the title. */
  marks?: ReactNode;
  summary?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, marks, summary, actions, children }: PageProps): ReactNode {
  useEffect(() => {
    document.title = `${title} · Assay`;
  }, [title]);
  return (
    <>
      <header className="page-header">
        <div className="grow">
          <div className="row">
            <h1>{title}</h1>
            {marks}
          </div>
          {summary && <p className="muted">{summary}</p>}
        </div>
        <div className="row">{actions}</div>
      </header>
      {children}
    </>
  );
}

interface CardProps {
  title: string;
  note?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Card({ title, note, actions, children }: CardProps): ReactNode {
  const titleId = useId();
  return (
    <section className="card stack" aria-labelledby={titleId}>
      <header className="row spread top">
        <div className="grow">
          <h2 id={titleId}>{title}</h2>
          {note && <p className="muted small">{note}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

export type Fact = [label: string, value: ReactNode, note?: ReactNode];

/** Labelled values: large as `tiles`, or compact as `facts`. Those without a value are left out. */
export function Facts({ facts, look = 'facts' }: { facts: Fact[]; look?: 'facts' | 'tiles' }): ReactNode {
  return (
    <dl className={look}>
      {facts
        .filter(([, value]) => value !== null && value !== undefined)
        .map(([label, value, note]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
            {note && <dd className="note">{note}</dd>}
          </div>
        ))}
    </dl>
  );
}

export function Tabs({
  base,
  tabs,
  current,
}: {
  base: string;
  tabs: [path: string, label: string][];
  current: string;
}): ReactNode {
  return (
    <nav className="tabs" aria-label="Views">
      {tabs.map(([path, label]) => (
        <Link key={path} href={`${base}/${path}`} aria-current={path === current ? 'page' : undefined}>
          {label}
        </Link>
      ))}
    </nav>
  );
}

export type Tone = 'good' | 'bad' | 'warning' | 'busy' | 'plain';

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge ${tone}`}>{children}</span>;
}
