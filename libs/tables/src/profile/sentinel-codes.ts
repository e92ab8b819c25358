import type { Cell } from '#contract';

/**
 * How much a value looks like a code for "missing". USUAL ones are seldom real values. POSSIBLE ones often are, so
 * they need more evidence.
 */
export type CodeKind = 'USUAL' | 'POSSIBLE';

// 999, -9999.9, -99.99, 9998, -8888
const REPEATED_DIGITS =
  /^(9{3,}(\.9+)?|-99\.9+|9{3,}[678]|-9{3,}(\.9+)?|-9{2,}[678]|-?(7{4,}|8{4,})|-999\.25)$/;
const SHORT_CODES = /^(-1|-9|-?99|99\.9+|9{1,2}[78]|-9[78]|-?(77|88)|-?(777|888)|-[1-9]0{2,}|255)$/;
const INTEGER_LIMITS = [15, 16, 31, 32, 63].flatMap((bits) => [2 ** bits - 1, 1 - 2 ** bits, -(2 ** bits)]);
// The largest floats, and the fill values of NetCDF and of climate models.
const FLOAT_FILLS = /^-?(3\.4\d*e\+38|1\.797\d*e\+308|9\.969\d*e\+36|1e\+(20|3\d))$/;
const USUAL_DATES = /^(0001-01-01|1753-01-01|(2999|9999)-\d\d-\d\d)/;
const EPOCHS = /^(1899-12-3[01]|1900-01-01|1970-01-01|2099-12-31)(T00:00:00)?$/;
const DATE = /^\d{4}-\d\d-\d\d/;

export const isDateCell = (cell: Cell): cell is string => typeof cell === 'string' && DATE.test(cell);

export function codeKindOf(cell: Cell): CodeKind | undefined {
  if (isDateCell(cell)) return USUAL_DATES.test(cell) ? 'USUAL' : EPOCHS.test(cell) ? 'POSSIBLE' : undefined;
  const number = Number(cell);
  // A 32-bit -999.9 has more digits as a double.
  const isSingle = !Number.isInteger(number) || Math.abs(number) >= 1e20;
  const text = String(isSingle && Math.fround(number) === number ? Number(number.toPrecision(7)) : number);
  if (REPEATED_DIGITS.test(text) || FLOAT_FILLS.test(text) || INTEGER_LIMITS.includes(number)) return 'USUAL';
  return SHORT_CODES.test(text) ? 'POSSIBLE' : undefined;
}
