import type { Call } from './call.js';
import { createStore } from './store.js';

const MAX_CALLS = 30;

/** The calls behind the latest actions, newest first. */
export const callLog = createStore<Call[]>([]);

export function logCall(call: Call): void {
  callLog.set([call, ...callLog.get()].slice(0, MAX_CALLS));
}

export function nameOfCall(call: Call): string {
  if (!('query' in call)) return call.send ? `Upload ${call.send.join(', ')}` : `Download ${call.saveAs}`;
  const name = /^\w+ (\w+)/.exec(call.query)?.[1] ?? 'Operation';
  const { spec } = call.variables as { spec?: object };
  return spec ? `${name} (${Object.keys(spec).join()})` : name;
}
