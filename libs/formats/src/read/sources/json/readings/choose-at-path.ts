import type { Outline } from '../outline.js';
import { ARRAY, OBJECT } from '../scanner.js';
import { namedArrayRows } from './array-rows.js';
import { bestOf, readingsAt } from './candidates.js';
import { type Reading, recordReading } from './reading.js';

/** What may follow the path of an object in `recordPath`, to say how to read it. */
export const SUFFIXES = { COLUMNS: '.*.*', KEYED: '.*', RECORD: '{}' } as const;

/** The reading that `recordPath` selects. It never looks for a table further down. */
export function chooseAt(node: Outline, form?: Reading['form']): Reading | undefined {
  const readings = readingsAt(node);
  if (node.kind === ARRAY) {
    const named = node.parent && namedArrayRows(node.parent);
    return named?.node === node ? named : readings[0];
  }
  if (node.kind !== OBJECT) return undefined;
  if (form === 'RECORD') return recordReading(node, 0);
  if (form) return readings.find((reading) => reading.form === form);
  // `$` is how one asks for a record that has lists in it, so there a table must be the whole object.
  const isWhole = ({ used }: Reading): boolean => used[0] === node || used.length === node.length;
  const table = node.parent
    ? (bestOf(readings) ?? readings.find(({ score }) => score > 0))
    : bestOf(readings.filter(isWhole));
  return table ?? recordReading(node, 0);
}

/** The shortest `recordPath` that selects the reading. */
export function recordPathOf({ node, form }: Reading): string {
  return form === 'ELEMENTS' || chooseAt(node)?.form === form ? node.path : node.path + SUFFIXES[form];
}
