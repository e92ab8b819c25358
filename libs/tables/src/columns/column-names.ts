import { quote, type Warning } from '#contract';
import { UniqueNames } from './unique-names.js';

const MAX_LISTED = 5;

/** Names that are not blank, have no line breaks or control characters, and differ by more than case. */
export function cleanNames(given: readonly string[]): {
  names: string[];
  isUnnamed: boolean[];
  warnings: Warning[];
} {
  const normalized = given.map((name) => name.replace(/\s*[\p{Cc}\ufeff]+\s*/gu, ' ').trim());
  // A generated name never takes one that the input already has.
  const unique = new UniqueNames(normalized);
  const seen = new Set<string>();
  const renamed: string[] = [];
  const names = normalized.map((name, index) => {
    if (name === '') return unique.claim(`column_${index + 1}`);
    const isFirst = !seen.has(name.toLowerCase());
    seen.add(name.toLowerCase());
    if (isFirst) return name;
    const other = unique.claim(name);
    renamed.push(`column ${index + 1}, ${quote(name)}, is ${quote(other)}`);
    return other;
  });
  const more = renamed.length > MAX_LISTED ? `; and ${renamed.length - MAX_LISTED} more` : '';
  const message = `Names must differ by more than case, so ${renamed.slice(0, MAX_LISTED).join('; ')}${more}.`;
  return {
    names,
    isUnnamed: normalized.map((name) => name === ''),
    warnings: renamed.length > 0 ? [{ code: 'COLUMN_RENAMED', message }] : [],
  };
}
