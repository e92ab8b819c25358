import { isList, listOf, orderable, type Term } from './terms.js';

/** `of` writes one aggregate, with the call's FILTER or window. */
export type Aggregate = (args: Term[], of: (name: string, args: string) => string) => string;

const same =
  (name: string): Aggregate =>
  (args, of) =>
    of(name, listOf(args));

const extreme =
  (name: string): Aggregate =>
  ([value], of) =>
    isList(value) ? of(`${name}_by`, `${value.sql}, ${orderable(value)}`) : of(name, value.sql);

/** DuckDB's aggregates and window functions that Assay's own SQL uses. */
export const AGGREGATES: Record<string, Aggregate | undefined> = {
  ...Object.fromEntries(
    ['count', 'stddev_samp', 'row_number', 'rank', 'lag'].map((name) => [name, same(name)]),
  ),
  count_star: (_args, of) => of('count', '*'),
  list: same('collect_list'),
  min: extreme('min'),
  max: extreme('max'),
  // The coalesce makes a decimal of an integer, so that the sum cannot overflow, and leaves other types alone.
  sum: ([{ sql }], of) => of('sum', `coalesce(${sql}, CAST(NULL AS DECIMAL(1, 0)))`),

  // Spark has no compensated sum. Whole parts, and the next 24 bits, each add up without rounding.
  fsum: ([{ sql }], of) => {
    const fraction = `(${sql} - rint(${sql}))`;
    const leading = `(rint(${fraction} * ${2 ** 24}D) / ${2 ** 24}D)`;
    return `(${of('sum', `rint(${sql})`)} + (${of('sum', leading)} + ${of('sum', `${fraction} - ${leading}`)}))`;
  },

  // Spark's percentile_disc takes only numbers, and makes doubles of them.
  quantile_disc: ([{ sql }, probability], of) =>
    `try_element_at(sort_array(${of('collect_list', sql)}), CAST(greatest(1, ceil(${probability.sql} * ${of('count', sql)})) AS INT))`,

  // Spark's corr fails on a constant, and overflows on large values.
  corr: ([x, y], of) => {
    const spread = (one: Term, other: Term): string =>
      of('stddev_pop', `IF(${other.sql} IS NULL, NULL, ${one.sql})`);
    return `try_divide(${of('covar_pop', listOf([x, y]))}, ${spread(x, y)} * ${spread(y, x)})`;
  },
};
