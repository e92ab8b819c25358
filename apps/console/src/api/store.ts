export interface Store<Value> {
  get: () => Value;
  set: (value: Value) => void;
  subscribe: (listener: () => void) => () => void;
}

/** A value that lives outside React, in the form that `useSyncExternalStore` reads. */
export function createStore<Value>(initial: Value): Store<Value> {
  let current = initial;
  const listeners = new Set<() => void>();
  return {
    get: () => current,
    set(value) {
      if (value === current) return;
      current = value;
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** A store saved in localStorage and shared by all tabs. Where storage is blocked, it lasts as long as the page. */
export function createPersistentStore(name: string): Store<string | null> {
  const read = (): string | null => {
    try {
      return localStorage.getItem(name);
    } catch {
      return null;
    }
  };
  const store = createStore(read());
  addEventListener('storage', () => store.set(read()));
  return {
    ...store,
    set(value) {
      store.set(value);
      try {
        if (value === null) localStorage.removeItem(name);
        else localStorage.setItem(name, value);
      } catch {
        // Storage is blocked, so the value is only in memory.
      }
    },
  };
}
