/** Random numbers that depend on nothing but the seed. */
export function seeded(seed) {
  let state = seed;
  const uniform = () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
  const below = (count) => Math.floor(uniform() * count);
  return { uniform, below, pick: (items) => items[below(items.length)] };
}
