// These patterns mean the same to JavaScript and to DuckDB.
const FORMULA_START = '[ \u00a0\u3000]*[-=+@\t\r\n－＝＋＠]';
/** Text that a spreadsheet would run as a formula, unless it is a `SIGNED_NUMBER`. */
export const FORMULA = `^${FORMULA_START}`;
export const SIGNED_NUMBER = '^ *[-+]([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$';
/** Text from which a reader takes one apostrophe. A writer must therefore add one to it too. */
export const ESCAPED_FORMULA = `^'+${FORMULA_START}`;

const [IS_FORMULA, IS_SIGNED_NUMBER] = [FORMULA, SIGNED_NUMBER].map((pattern) => new RegExp(pattern));

export const isSignedNumber = (text: string): boolean => IS_SIGNED_NUMBER.test(text);

export const isFormula = (text: string): boolean => IS_FORMULA.test(text) && !isSignedNumber(text);
