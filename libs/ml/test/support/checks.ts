export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

export const messageOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message;

export const coefficientOf = (report, name) => report.coefficients.find(({ feature }) => feature === name);

/** One field of every estimate, class by class, with the intercept first. */
export const estimatesOf = (report, field = 'estimate') =>
  report.intercepts.flatMap((intercept) =>
    [intercept, ...report.coefficients.filter(({ label }) => label === intercept.label)].map(
      (one) => one[field],
    ),
  );

/** Each value agrees to this many significant digits. An expected 0 must be exact. */
export function expectDigits(actual, expected, digits) {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  const agrees = (value, index) =>
    typeof value === 'number' && Math.abs(value - wanted[index]) <= Math.abs(wanted[index]) * 10 ** -digits;
  expect(got.map((value, index) => (agrees(value, index) ? wanted[index] : value))).toEqual(wanted);
}

export const refusal = (code, pattern = /./) =>
  expect.objectContaining({ name: 'AssayError', code, message: expect.stringMatching(pattern) });
