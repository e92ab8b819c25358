/**
 * A 53-bit hash of a row's position and the seed, used as its random number. It is the same at any thread count, and on
 * any engine.
 */
export const rowHashSql = (position: string, seed: number): string =>
  `(hash(xor(hash(CAST(${position} AS BIGINT)), hash(${seed}))) >> 11)`;

export const isSampledSql = (position: string, seed: number, probability: number): string =>
  `${rowHashSql(position, seed)} < ${Math.round(probability * 2 ** 53)}`;
