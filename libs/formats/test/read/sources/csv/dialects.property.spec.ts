import fc from 'fast-check';
import { Tokenizer } from '../../../../src/read/sources/csv/tokenizer.js';
import { expectRoundTrips } from './round-trip.js';

it('reads back a few tables, written in random dialects', () => expectRoundTrips(25));

it('splits any text into the same records, however it arrives', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a ,"\\\r\n'), maxLength: 40 });
  fc.assert(
    fc.property(text, fc.integer({ min: 1, max: 7 }), fc.boolean(), (whole, size, backslashEscapes) => {
      const open = () =>
        new Tokenizer({ delimiter: ',', quote: '"', backslashEscapes, isPadded: false }, 1000);
      const chunked = open();
      const records = (whole.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? []).flatMap((chunk) =>
        chunked.push(chunk, false),
      );
      expect([...records, ...chunked.push('', true)]).toEqual(open().push(whole, true));
    }),
    { seed: 4, numRuns: 5000 },
  );
});
