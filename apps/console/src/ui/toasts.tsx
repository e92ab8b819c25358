import { type ReactNode, useSyncExternalStore } from 'react';
import { createStore } from '../api/store.js';
import { Button } from './button.js';

interface Toast {
  text: string;
  isError: boolean;
}

const SHOWN_MS = 5000;
const latest = createStore<Toast | null>(null);

export function toast(text: string): void {
  const shown = { text, isError: false };
  latest.set(shown);
  setTimeout(() => latest.get() === shown && latest.set(null), SHOWN_MS);
}

/** It stays until it is dismissed. */
export const toastError = (error: Error): void => latest.set({ text: error.message, isError: true });

export function Toasts(): ReactNode {
  const shown = useSyncExternalStore(latest.subscribe, latest.get);
  return (
    <div className="toasts" aria-live="polite">
      {shown && (
        <div className={`toast ${shown.isError ? 'bad' : ''}`}>
          {shown.text}
          <Button look="quiet" icon="close" aria-label="Dismiss" onClick={() => latest.set(null)} />
        </div>
      )}
    </div>
  );
}
