import { double } from '../sql/quoting.js';

/** SQL for an aggregate of the rows in question. */
type Aggregate = (name: string, argument?: string) => string;

// Powers of two, so that scaling by them is exact.
const SUM_SCALE = double(2 ** 64);
const SQUARE_SCALE = double(2 ** 600);
// Between these, sums of squares neither overflow nor vanish.
const [TINY, HUGE] = [double(1e-130), double(1e130)];

/** A compensated sum keeps the last digits, but turns an infinity into NaN, and may overflow on the way. */
const sumOver = (divisor: string, value: string, of: Aggregate): string =>
  `if(isfinite(${of('fsum')}), ${of('fsum')} / ${divisor}, ${of('sum', `${value} / ${SUM_SCALE}`)} / ${divisor} * ${SUM_SCALE})`;

/** DuckDB fails on a value or a square that is not finite. If a value is not finite, the result is NaN. */
function stddev(value: string, of: Aggregate): string {
  const size = `abs(${value})`;
  const largest = of('max', size);
  const where = (condition: string, scaled: string): string =>
    of('stddev_samp', `if(${condition}, ${scaled}, NULL)`);
  return `CASE WHEN NOT isfinite(${largest}) THEN ${double(NaN)}
    WHEN ${largest} < ${TINY} THEN ${where(`${size} < ${TINY}`, `${value} * ${SQUARE_SCALE}`)} / ${SQUARE_SCALE}
    WHEN ${largest} < ${HUGE} THEN ${where(`${size} < ${HUGE}`, value)}
    ELSE ${where(`isfinite(${value})`, `${value} / ${SQUARE_SCALE}`)} * ${SQUARE_SCALE} END`;
}

/** Metrics of a FLOAT column that are correct over the whole range of doubles. */
export const FLOAT_METRICS = {
  SUM: (value: string, of: Aggregate): string => sumOver('1', value, of),
  MEAN: (value: string, of: Aggregate): string => sumOver(of('count'), value, of),
  STDDEV: stddev,
};
