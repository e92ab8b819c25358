import { BLOB, type DuckDBBlobValue, DuckDBScalarFunction, INTEGER, VARCHAR } from '@duckdb/node-api';
import { castTo, type Plan, type Session } from '#tables';

const MAX_DIGITS = 38;
const FUNCTION = 'wide_decimal_text';
const prepared = new WeakSet<Session>();

/** Converts decimals of over 38 digits from their raw bytes, since DuckDB reads them as wrong numbers. */
export function wideDecimalPlan(session: Session, scale: number): Plan {
  if (!prepared.has(session)) registerFunction(session);
  return decimalTextPlan((value) => `${FUNCTION}(${value}, ${scale})`);
}

/** Stores decimals that are given as text in the narrowest DECIMAL, or else as that text. */
export function decimalTextPlan(text: (value: string) => string): Plan {
  return {
    measures: [
      (value) => `length(ltrim(split_part(${text(value)}, '.', 1), '-'))`,
      (value) => `length(split_part(${text(value)}, '.', 2))`,
    ],
    choose: ([whole, fraction]) =>
      whole + fraction > MAX_DIGITS
        ? { type: 'STRING', convert: text, change: 'LONG_NUMBERS' }
        : {
            type: 'DECIMAL',
            convert: (value) => castTo(`DECIMAL(${MAX_DIGITS}, ${fraction})`)(text(value)),
          },
  };
}

function registerFunction(session: Session): void {
  session.connection.registerScalarFunction(
    DuckDBScalarFunction.create({
      name: FUNCTION,
      parameterTypes: [BLOB, INTEGER],
      returnType: VARCHAR,
      mainFunction(_info, input, output) {
        const [values, scales] = [input.getColumnVector(0), input.getColumnVector(1)];
        for (let row = 0; row < input.rowCount; row++) {
          const value = values.getItem(row) as DuckDBBlobValue | null;
          output.setItem(row, value && decimalText(value.bytes, scales.getItem(row) as number));
        }
        output.flush();
      },
    }),
  );
  prepared.add(session);
}

/** The bytes are a big-endian two's complement integer. */
function decimalText(bytes: Uint8Array, scale: number): string {
  const unscaled = BigInt.asIntN(bytes.length * 8, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));
  return scaledText(unscaled, scale);
}

export function scaledText(unscaled: bigint, scale: number): string {
  if (scale < 0) return String(unscaled * 10n ** BigInt(-scale));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}
