import { type ReactNode, useSyncExternalStore } from 'react';
import { Link, useLocation } from 'wouter';
import type { Viewer } from '#contract';
import { keyStore } from '../api/session.js';
import { wordsOf } from '../text/words.js';
import { Button } from '../ui/button.js';
import { Icon, type IconName } from '../ui/icon.js';
import logo from './logo.svg';
import { RecentCalls } from './recent-calls.js';
import { themeStore } from './theme.js';

const SECTIONS: [path: string, label: string, icon: IconName][] = [
  ['/datasets', 'Datasets', 'table'],
  ['/sql', 'SQL', 'terminal'],
  ['/models', 'Models', 'model'],
  ['/jobs', 'Jobs', 'activity'],
  ['/schedules', 'Schedules', 'clock'],
  ['/keys', 'Keys', 'key'],
];

function ThemeButton(): ReactNode {
  const theme = useSyncExternalStore(themeStore.subscribe, themeStore.get);
  const next = theme === null ? 'dark' : theme === 'dark' ? 'light' : null;
  return (
    <Button look="quiet" icon="contrast" onClick={() => themeStore.set(next)}>
      <span className="label">Theme: {theme ?? 'system'}</span>
    </Button>
  );
}

export function Sidebar({ viewer }: { viewer: Viewer }): ReactNode {
  const [path] = useLocation();
  const section = path === '/compare' ? '/models' : path;
  return (
    <aside className="sidebar">
      <Link href="/datasets" className="brand">
        <img src={logo} alt="" /> Assay
      </Link>
      <nav aria-label="Sections">
        {SECTIONS.map(([href, label, icon]) => (
          <Link
            key={href}
            href={href}
            className="button quiet"
            aria-current={section.startsWith(href) ? 'page' : undefined}
          >
            <Icon name={icon} /> {label}
          </Link>
        ))}
      </nav>
      <div className="tools">
        <RecentCalls />
        <a className="button quiet" href="/graphiql" target="_blank" rel="noreferrer">
          <Icon name="code" /> <span className="label">GraphiQL</span>
        </a>
        <a className="button quiet" href="/openapi" target="_blank" rel="noreferrer">
          <Icon name="book" /> <span className="label">REST API</span>
        </a>
        <ThemeButton />
        <Button look="quiet" icon="leave" onClick={() => keyStore.set(null)}>
          <span className="label">Sign out</span>
        </Button>
        <p className="who label">
          <strong className="clipped">{viewer.projectName}</strong>
          <span className="clipped">{wordsOf(viewer.key.role)} key</span>
        </p>
      </div>
    </aside>
  );
}
