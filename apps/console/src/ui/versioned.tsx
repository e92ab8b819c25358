import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { pathOf, titleOf, type Versioned } from '../api/refs.js';

/** A link to a dataset or a model. */
export function VersionLink({ to }: { to: Versioned }): ReactNode {
  return (
    <Link href={pathOf(to.id)}>
      {titleOf(to)}
      {to.version !== null && <span className="version"> v{to.version}</span>}
    </Link>
  );
}

/** Goes to the same view of another version. */
export function VersionPicker({
  current,
  all = [],
  tab,
}: {
  current: Versioned;
  all?: Versioned[];
  tab: string;
}): ReactNode {
  const [, navigate] = useLocation();
  if (current.name === null) return null;
  const others = all.filter(({ id, name }) => name === current.name && id !== current.id);
  if (others.length === 0) return <span className="badge plain">v{current.version}</span>;
  const versions = [current, ...others].sort((a, b) => (b.version ?? 0) - (a.version ?? 0));
  return (
    <select
      aria-label="Version"
      value={current.id}
      onChange={({ target }) => navigate(`${pathOf(target.value)}/${tab}`)}
    >
      {versions.map(({ id, version }, index) => (
        <option key={id} value={id}>
          v{version}
          {index === 0 && ' (newest)'}
        </option>
      ))}
    </select>
  );
}
