import { findColumn } from '#contract';
import { identifier, literal } from '../../sql/quoting.js';
import { requireType } from '../choose-columns.js';
import { failureSql, OR_USE_NULL, reportInvalid } from '../invalid-values.js';
import { hiddenName, withColumns } from '../relation.js';
import type { StepKind } from '../step-context.js';

// What java.time.Duration takes: days of 24 hours and less, each part with a sign of its own.
const DURATION =
  '^([-+]?)P(?:([-+]?\\d+)D)?(?:T(?:([-+]?\\d+)H)?(?:([-+]?\\d+)M)?(?:([-+]?\\d+)(?:[.,](\\d{0,9}))?S)?)?$';
const SECONDS_IN = { days: 86_400, hours: 3600, minutes: 60, seconds: 1 };
const PARTS = `['sign', 'days', 'hours', 'minutes', 'seconds', 'fraction']`;

export const parseDuration: StepKind<'parseDuration'> = async (step, input, context) => {
  const column = requireType(findColumn(input.columns, step.column), ['STRING']);
  const text = identifier(column.name);
  const p = identifier(hiddenName());
  const parsed = {
    ...input,
    from: `(SELECT *, regexp_extract(${text}, ${literal(DURATION)}, ${PARTS}, 'i') AS ${p} FROM ${input.from})`,
  };
  const part = (name: string): string => `if(${p}.${name} = '', 0, CAST(${p}.${name} AS DOUBLE))`;
  const whole = Object.entries(SECONDS_IN)
    .map(([name, seconds]) => `${part(name)} * ${seconds}`)
    .join(' + ');
  const nanos = `if(prefix(${p}.seconds, '-'), -1, 1) * CAST(rpad(${p}.fraction, 9, '0') AS BIGINT)`;
  const size = `if(${p}.fraction = '', ${whole}, ((${whole}) * 1e9 + ${nanos}) / 1e9)`;
  // The pattern alone would take "P" and "P1DT", which have nothing after their letter.
  const hasPart = Object.keys(SECONDS_IN)
    .map((name) => `${p}.${name} <> ''`)
    .join(' OR ');
  // Java counts seconds in 64 bits. A short text cannot overflow that.
  const exact = Object.entries(SECONDS_IN).map(
    ([name, seconds]) => `CAST(coalesce(nullif(${p}.${name}, ''), '0') AS BIGINT) * ${seconds}`,
  );
  const fits = `CASE WHEN strlen(${text}) < 16 THEN true ELSE try(${exact.join(' + ')}) IS NOT NULL END`;
  const isValid = `(${hasPart}) AND NOT suffix(${text}, 'T') AND ${fits}`;

  if (step.onError === 'NULL') await reportInvalid(context, parsed, [`NOT (${isValid})`]);
  const problem = `which is not a duration such as P1DT2H30M. ${OR_USE_NULL}`;
  const onInvalid = step.onError === 'FAIL' ? failureSql(context, column, text, problem) : 'NULL';
  const sql = `CASE WHEN ${text} IS NULL THEN NULL WHEN ${isValid} THEN if(${p}.sign = '-', 0 - ${size}, ${size}) ELSE ${onInvalid} END`;
  return withColumns(parsed, [{ name: step.as ?? column.name, type: 'FLOAT', sql }]);
};
