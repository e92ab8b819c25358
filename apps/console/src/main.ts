import { config } from 'zod';
import { watchUrlForKey } from './api/session.js';
import { applyStoredTheme } from './shell/theme.js';
import './styles/index.css';

watchUrlForKey();
applyStoredTheme();
// Zod tries `eval` when it makes a schema, which the content security policy forbids. So the contract loads after this.
config({ jitless: true });
void import('./shell/start.js').then(({ start }) => start());
