import { AssayClient } from '#client';
import { createPersistentStore } from './store.js';

/** The key that is signed in. */
export const keyStore = createPersistentStore('assay.key');

export const clientOf = (key: string): AssayClient => new AssayClient({ url: location.origin, key });

export const client = (): AssayClient => clientOf(keyStore.get() ?? '');

/** Whether it is valid in an HTTP header. */
export const couldBeKey = (text: string): boolean => /^[\x21-\x7e]+$/.test(text);

function takeKeyFromUrl(): void {
  // Not URLSearchParams, which would read a "+" in the key as a space.
  const given = /^#key=(.*)$/.exec(location.hash)?.[1];
  if (given === undefined) return;
  history.replaceState(null, '', location.pathname + location.search);
  const key = given.replace(/%([0-9a-f]{2})/gi, (_match, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  if (couldBeKey(key)) keyStore.set(key);
}

/** Signs in from a link that ends in `#key=SECRET`, and removes the secret from the URL. */
export function watchUrlForKey(): void {
  takeKeyFromUrl();
  addEventListener('hashchange', takeKeyFromUrl);
}
