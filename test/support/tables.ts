export const csv = (header, rows) => `${[header, ...rows].map((row) => row.join(',')).join('\n')}\n`;

const range = (count) => Array.from({ length: count }, (_unused, index) => index);

/** Homes whose price is exactly 10 + 2 × area + 30 if on the coast, and whose sale depends on it, noisily. */
export const homes = (count = 60) =>
  csv(
    ['area', 'region', 'price', 'sold'],
    range(count).map((index) => {
      const area = 20.5 + ((index * 37) % 101);
      const isCoast = index % 3 === 0;
      const price = 10 + 2 * area + (isCoast ? 30 : 0);
      return [area, isCoast ? 'coast' : 'inland', price, price < 150 !== (index % 7 === 0) ? 'yes' : 'no'];
    }),
  );

export const PRICE_MODEL = {
  dataset: 'homes',
  target: 'price',
  features: ['area', 'region'],
  algorithm: 'LINEAR_REGRESSION',
};

export const ENDLESS_SQL = 'SELECT count(*) FROM range(1000000000000) WHERE range % 7 = 9 - range';
export const ENDLESS = { query: { sql: ENDLESS_SQL, tables: [] } };
