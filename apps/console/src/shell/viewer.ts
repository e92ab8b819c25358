import { createContext, useContext } from 'react';
import { Role, type Viewer } from '#contract';

export const ViewerContext = createContext<Viewer | null>(null);

/** Whether the key that is signed in has at least this role. */
export function useHasRole(needed: Role | undefined): boolean {
  const role = useContext(ViewerContext)?.key.role ?? 'READ';
  return Role.options.indexOf(role) >= Role.options.indexOf(needed ?? 'READ');
}
