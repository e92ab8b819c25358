import { type Alert, type AlertCode, isIdName, quote, Step, type StepInput } from '#contract';
import type { PairCorrelation } from './correlations.js';
import { toExactInteger } from './exact-numbers.js';
import type { ProfiledColumn } from './profile-batch.js';
import { SuggestedFixes } from './suggested-fixes.js';

const MOSTLY_MISSING_SHARE = 0.5;
const MISSING_SHARE = 0.01;
const NUMERIC_TEXT_SHARE = 0.9;
const HIGH_CORRELATION = 0.9;
const HIGH_SKEW = 20;
const HIGH_IMBALANCE = 0.5;
// With fewer rows, columns are unique or correlated by chance.
const MIN_ROWS = 10;

// A share below 1 is never rounded up to 100%.
const percent = (share: number): string =>
  `${Math.min(Math.round(share * 1000), share < 1 ? 999 : 1000) / 10}%`;

function alert(code: AlertCode, columns: string[], message: string, step: StepInput | null): Alert {
  return { code, columns, message, step: step && Step.parse(step) };
}

export function findAlerts(
  columnStats: readonly ProfiledColumn[],
  pairs: readonly PairCorrelation[],
  duplicateRows: number,
): Alert[] {
  const fixes = new SuggestedFixes(columnStats.map(({ column }) => column.name));
  const repeats = duplicateRows === 1 ? '1 row repeats' : `${duplicateRows} rows repeat`;
  const coded = new Set(
    columnStats.filter(({ sentinels }) => sentinels?.length).map(({ column }) => column.name),
  );
  return [
    // First, so that the other steps work on the real values.
    ...columnStats.flatMap((stats) => sentinelAlerts(stats, fixes)),
    ...(duplicateRows > 0
      ? [alert('DUPLICATE_ROWS', [], `${repeats} an earlier row.`, { dropDuplicates: {} })]
      : []),
    // Sentinels in the same rows make any two columns look correlated.
    ...correlationAlerts(
      pairs.filter(({ names }) => !names.every((name) => coded.has(name))),
      fixes,
    ),
    ...columnStats.flatMap((stats) => columnAlerts(stats, fixes)),
  ];
}

function sentinelAlerts({ profile, sentinels = [] }: ProfiledColumn, fixes: SuggestedFixes): Alert[] {
  if (sentinels.length === 0) return [];
  const { name, count, missing } = profile;
  const values = sentinels.map(({ value }) => value);
  const rows = sentinels.reduce((sum, sentinel) => sum + sentinel.count, 0);
  const message =
    `${quote(name)} is ${values.map(String).join(' or ')} in ${rows} of its ${count + missing} rows, ` +
    'which looks like a code for a missing value.';
  // A step cannot write a column whose name has control characters.
  const step = fixes.makeMissing(profile, values);
  return [alert('SENTINEL_VALUES', [name], message, Step.safeParse(step).success ? step : null)];
}

/**
 * One alert for each column that is correlated with an earlier column that is kept, so that all the suggested steps can
 * be run together.
 */
function correlationAlerts(pairs: readonly PairCorrelation[], fixes: SuggestedFixes): Alert[] {
  const dropped = new Set<string>();
  return pairs.flatMap(({ names, pearson, spearman, rows }) => {
    const isLinear = Math.abs(pearson ?? 0) >= HIGH_CORRELATION;
    const coefficient = (isLinear ? pearson : spearman) ?? 0;
    if (
      rows < MIN_ROWS ||
      Math.abs(coefficient) < HIGH_CORRELATION ||
      names.some((name) => dropped.has(name))
    )
      return [];
    dropped.add(names[1]);
    const message = `${quote(names[1])} is highly correlated with ${quote(names[0])}: ${isLinear ? 'Pearson' : 'Spearman'} ${coefficient.toFixed(3)}.`;
    return [alert('HIGHLY_CORRELATED', names, message, fixes.drop(names[1]))];
  });
}

function columnAlerts(stats: ProfiledColumn, fixes: SuggestedFixes): Alert[] {
  const { profile, numericText, imbalance = 0, isShortened } = stats;
  const { name, count, missing, distinct, nonFinite, skew, topValues } = profile;
  const about = (code: AlertCode, finding: string, step: StepInput | null): Alert =>
    alert(code, [name], `${quote(name)} ${finding}.`, step);
  const missingShare = missing / Math.max(1, count + missing);
  const isMissing = `is missing in ${percent(missingShare)} of the rows`;

  // A column that is best dropped needs no other fix.
  if (missingShare > MOSTLY_MISSING_SHARE) return [about('MOSTLY_MISSING', isMissing, fixes.drop(name))];
  if (distinct === 1 && count > 1) return [about('CONSTANT', 'has only one value', fixes.drop(name))];
  const isNumbers = numericText?.codes === 0 && count > 0 && numericText.count >= NUMERIC_TEXT_SHARE * count;
  if (!isNumbers && isIdLike(stats))
    return [about('ID_LIKE', 'never repeats a value, like an identifier', fixes.drop(name))];

  const alerts: Alert[] = [];
  if (isNumbers) {
    const type = numericText.whole === numericText.count ? 'INTEGER' : 'FLOAT';
    const finding = `is text, but ${numericText.count} of its ${count} values are numbers. A cast makes any others missing`;
    alerts.push(about('NUMBERS_AS_TEXT', finding, { cast: { column: name, type, onError: 'NULL' } }));
  }
  if (missingShare > MISSING_SHARE) alerts.push(about('MISSING', isMissing, fixes.fill(profile)));
  if (nonFinite > 0)
    alerts.push(
      about('NON_FINITE', `is NaN or infinite in ${nonFinite} of the rows`, fixes.keepFinite(profile)),
    );
  if (imbalance > HIGH_IMBALANCE) {
    const finding = `is imbalanced: its commonest value is ${percent(topValues[0].count / count)} of all`;
    const canPool = distinct > 2 && !isShortened && !isNumbers;
    alerts.push(about('IMBALANCED', finding, canPool ? fixes.flagMode(profile) : fixes.drop(name)));
  } else if (skew !== null && Math.abs(skew) > HIGH_SKEW) {
    alerts.push(about('SKEWED', `has a skew of ${skew.toFixed(1)}`, fixes.logarithm(profile)));
  }
  return alerts;
}

/** Measured amounts may never repeat either, so integers must also be close together or be named as keys. */
function isIdLike({ column, summary: { count, distinct, min, max } }: ProfiledColumn): boolean {
  if (count < MIN_ROWS || distinct < count) return false;
  if (column.type !== 'INTEGER') return column.type === 'STRING';
  return isIdName(column.name) || toExactInteger(max) - toExactInteger(min) < 2 * count;
}
