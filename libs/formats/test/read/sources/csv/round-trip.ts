import fc from 'fast-check';
import { readTable } from '../../../support/read-table.js';

const two = (number) => String(number).padStart(2, '0');
const characters = fc.constantFrom(...'abcXYZ é€,;|\t"\n\'7-');
const VALUES = {
  INTEGER: fc.integer({ min: -5_000_000, max: 5_000_000 }),
  // An odd number of quarters, so that there is always a fraction and it never has three digits.
  FLOAT: fc.integer({ min: -2_000_000, max: 2_000_000 }).map((number) => number + 0.25),
  BOOLEAN: fc.boolean(),
  DATE: fc
    .tuple(
      fc.integer({ min: 1950, max: 2050 }),
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 13, max: 28 }),
    )
    .map(([y, m, d]) => `${y}-${two(m)}-${d}`),
  STRING: fc.string({ unit: characters, maxLength: 12 }).map((text) => `w${text}z`),
  CODE: fc.integer({ min: 0, max: 999 }).map((number) => `0${two(number)}`),
};

const table = fc
  .array(fc.constantFrom(...Object.keys(VALUES)), { minLength: 1, maxLength: 5 })
  .chain((others) => {
    const kinds = ['STRING', 'FLOAT', ...others];
    const full = fc.tuple(...kinds.map((kind) => VALUES[kind]));
    const gappy = fc.tuple(
      ...kinds.map((kind, index) => (index < 2 ? VALUES[kind] : fc.option(VALUES[kind]))),
    );
    return fc
      .tuple(full, fc.array(gappy, { maxLength: 12 }))
      .map(([first, rest]) => ({ kinds, rows: [first, ...rest] }));
  });

const dialect = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf8', 'utf8-bom', 'utf16le'),
  quoteAll: fc.boolean(),
  space: fc.boolean(),
  decimalComma: fc.boolean(),
  grouped: fc.boolean(),
  date: fc.constantFrom('$1-$2-$3', '$3/$2/$1', '$2/$3/$1', '$3.$2.$1'),
  nullWord: fc.constantFrom('', 'NA', 'null', '?'),
  title: fc.boolean(),
  footnote: fc.boolean(),
  trailingDelimiter: fc.boolean(),
  large: fc.boolean(),
});

function write({ kinds, rows }, style) {
  const format = (value, kind) => {
    if (value === null) return kind === 'STRING' || kind === 'CODE' ? '' : style.nullWord;
    if (kind === 'DATE') return value.replace(/(\d+)-(\d+)-(\d+)/, style.date);
    if (kind === 'BOOLEAN') return style.grouped ? String(value).toUpperCase() : String(value);
    return typeof value === 'number'
      ? value.toLocaleString(style.decimalComma ? 'de-DE' : 'en-US', { useGrouping: style.grouped })
      : value;
  };
  const field = (text) =>
    style.quoteAll || /["\n]/.test(text) || text.includes(style.delimiter)
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  const line = (cells) =>
    cells.map(field).join(style.delimiter + (style.space ? ' ' : '')) +
    (style.trailingDelimiter ? style.delimiter : '');
  const lines = [
    ...(style.title ? ['Quarterly report', ''] : []),
    line(kinds.map((_kind, index) => `col ${index}`)),
    ...rows.map((row) => line(row.map((value, index) => format(value, kinds[index])))),
    ...(style.footnote ? ['', 'Source: made up'] : []),
  ];
  const text = lines.join(style.lineEnd) + style.lineEnd;
  return style.encoding === 'utf8'
    ? Buffer.from(text)
    : Buffer.from(`\ufeff${text}`, style.encoding.replace('-bom', ''));
}

/** Writes random tables in random dialects, and expects to read each back unchanged. */
export async function expectRoundTrips(numRuns) {
  await fc.assert(
    fc.asyncProperty(table, dialect, async (written, style) => {
      const read = await readTable(
        write(written, style),
        {},
        { smallFileBytes: style.large ? 0 : undefined },
      );
      expect(read.names).toEqual(written.kinds.map((_kind, index) => `col ${index}`));
      expect(read.rows).toEqual(written.rows);
      expect(read.types).toEqual(written.kinds.map((kind) => kind.replace('CODE', 'STRING')));
    }),
    { seed: Number(process.env.ASSAY_TEST_SEED ?? 3), numRuns },
  );
}
