import type { InferenceInput, Interpretation } from './interpretation.js';
import { BOOLEAN, isSpelt, SPACES } from './patterns.js';
import { isOneOf, matchesPatternSql } from './sql-match.js';
import type { ValueGroup } from './value-groups.js';

const PLAIN = ['true', 'True', 'TRUE', 'false', 'False', 'FALSE'];

export const isBooleanGroup = (group: ValueGroup): boolean =>
  !group.isFreeText && isSpelt(group.least, BOOLEAN);

/** Only true and false are inferred as booleans. Yes, no, T and F are labels that users expect to get back. */
export function asBoolean({ groups, chosen }: InferenceInput): Interpretation | undefined {
  if (!chosen && !groups.every(isBooleanGroup)) return undefined;
  const isPlain = !chosen && groups.every((group) => PLAIN.includes(group.least));
  return {
    type: 'BOOLEAN',
    convert: (text) =>
      isPlain ? `CAST(${text} AS BOOLEAN)` : matchesPatternSql(text, `${SPACES}(?:true|t|yes|y|1)${SPACES}`),
    confirms: isPlain ? (text) => isOneOf(text, PLAIN) : undefined,
    accepts: (text) => matchesPatternSql(text, `${SPACES}(?:true|t|yes|y|1|false|f|no|n|0)${SPACES}`),
    notes: [],
    warnings: [],
  };
}
