const MIN_EVENLY_SPACED = 4;

const stepsOf = (numbers: readonly number[]): number[] =>
  numbers.slice(1).map((number, index) => number - numbers[index]);

const toIntegers = (cells: readonly string[]): number[] =>
  cells.map((cell) => (/^\s*\d{1,4}\s*$/.test(cell) ? Number(cell) : NaN));

export function areMonotonic(cells: readonly string[]): boolean {
  const steps = stepsOf(cells.map(Number));
  return steps.every((step) => step > 0) || steps.every((step) => step < 0);
}

export const areYears = (cells: readonly string[]): boolean =>
  cells.length > 0 &&
  toIntegers(cells).every((number) => number >= 1900 && number <= 2100) &&
  areMonotonic(cells);

/** 0, 1, 2 and so on, as pandas names columns. */
export const countFromZero = (cells: readonly string[]): boolean =>
  cells.length > 0 && toIntegers(cells).every((number, index) => number === index);

export const areConsecutive = (cells: readonly string[]): boolean =>
  cells.length > 1 && stepsOf(toIntegers(cells)).every((step) => step === 1);

/** Even steps, as in wavelengths, hours or the points of a rating. */
export function areEvenlySpaced(cells: readonly string[]): boolean {
  const steps = stepsOf(cells.map(Number));
  return (
    cells.length >= MIN_EVENLY_SPACED &&
    steps.every((step) => Math.abs(step - steps[0]) < Math.abs(steps[0]) / 1000)
  );
}
