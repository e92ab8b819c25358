import { AssayError, Role } from '#contract';

/** Whose key a request came with. */
export interface Caller {
  keyId: string;
  projectId: string;
  role: Role;
  operator: boolean;
}

export type Permission = Role | 'OPERATOR';

export function requirePermission(caller: Caller, needed: Permission): void {
  if (needed === 'OPERATOR') {
    if (!caller.operator) throw new AssayError('FORBIDDEN', 'Only the operator’s key may do this.');
  } else if (Role.options.indexOf(caller.role) < Role.options.indexOf(needed)) {
    throw new AssayError(
      'FORBIDDEN',
      `This needs a key with the role ${needed}; this key has ${caller.role}.`,
    );
  }
}
