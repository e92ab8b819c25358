import fc from 'fast-check';
import { sortDoubles } from '../src/sort-doubles.js';

it('sorts as a typed array does', () => {
  fc.assert(
    fc.property(fc.oneof(fc.float64Array({ noNaN: true }), fc.float64Array()), (values) => {
      expect([...sortDoubles(values.slice())]).toEqual([...values.sort()]);
    }),
    {
      seed: 1,
      examples: [
        [Float64Array.of(0, -0, -1, Infinity, -Infinity, -1e-320, 2)],
        [Float64Array.of(1, -NaN, -2)],
      ],
    },
  );
});
