import type { Param, ParamTable } from './descriptor.js';

/**
 * Both APIs have one field for each parameter, whichever algorithms take it. The result says what that field
 * is: its kind, its description and, for an enum, every algorithm's values. Limits and defaults stay with the
 * algorithms.
 */
export function mergeParams(tables: readonly ParamTable[]): ParamTable {
  const merged: Record<string, Param> = {};
  for (const [name, param] of tables.flatMap((table) => Object.entries(table))) {
    const first = (merged[name] ??= param);
    if (typeOf(first) !== typeOf(param) || first.description !== param.description)
      throw new Error(`Two algorithms give the parameter ${name} different types or descriptions.`);
    if (first.kind === 'enum' && param.kind === 'enum')
      merged[name] = { ...first, values: [...new Set([...first.values, ...param.values])] };
  }
  return merged;
}

const typeOf = (param: Param): string => (param.kind === 'enum' ? param.typeName : param.kind);
