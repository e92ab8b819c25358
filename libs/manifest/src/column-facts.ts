import type { FieldStats } from './file-stats.js';
import { statsOfColumn, type Table } from './table.js';

/** What the files' stats show of a whole column. What they do not show is left out. */
export interface ColumnFacts {
  name: string;
  isEmpty?: boolean;
  digits?: FieldStats['digits'];
}

export function columnFacts({ columns, ranges }: Table): ColumnFacts[] {
  return columns.map(({ name }) => {
    const held = ranges.flatMap((range) => {
      const stats = statsOfColumn(range, name);
      // A file's stats are of all its rows.
      const isWhole = range.files.every((file) => file.offset === undefined);
      return stats === null ? [] : [isWhole ? stats : undefined];
    });
    const hasValues = held.some((stats) => stats?.hasValues);
    const isKnown = hasValues || held.every((stats) => stats?.hasValues === false);
    const digits = held.flatMap((stats) => stats?.digits ?? []);
    const hasDigits = digits.length > 0 && held.every((stats) => stats?.digits ?? stats?.hasValues === false);
    const most = (key: 'whole' | 'scale'): number => digits.reduce((top, one) => Math.max(top, one[key]), 0);
    return {
      name,
      isEmpty: isKnown ? !hasValues : undefined,
      digits: hasDigits ? { whole: most('whole'), scale: most('scale') } : undefined,
    };
  });
}
