/** A row's random number of 53 bits, from its position and the seed alone. So it is the same at any thread count, and on any engine. */
export const rowHashSql = (position: string, seed: number): string =>
  `(hash(xor(hash(CAST(${position} AS BIGINT)), hash(${seed}))) >> 11)`;

export const isSampledSql = (position: string, seed: number, probability: number): string =>
  `${rowHashSql(position, seed)} < ${Math.round(probability * 2 ** 53)}`;
