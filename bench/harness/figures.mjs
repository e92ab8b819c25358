// A figure is a `label` and a `value`. A target also has a `limit`, and `isMet`.

export const atMost = (label, value, limit) => ({
  label,
  value,
  limit: `at most ${limit}`,
  isMet: value <= limit,
});

export const atLeast = (label, value, limit) => ({
  label,
  value,
  limit: `at least ${limit}`,
  isMet: value >= limit,
});

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
