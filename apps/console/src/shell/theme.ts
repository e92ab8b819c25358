import { createPersistentStore } from '../api/store.js';

/** "light", "dark", or null for the system's. */
export const themeStore = createPersistentStore('assay.theme');

export function applyStoredTheme(): void {
  const apply = (): void => document.documentElement.setAttribute('data-theme', themeStore.get() ?? 'system');
  apply();
  themeStore.subscribe(apply);
}
