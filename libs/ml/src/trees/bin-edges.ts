/** At least `low` and below `high`, even if they are neighbouring doubles. */
export function between(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  return middle >= low && middle < high ? middle : low;
}

/**
 * The upper edges of all bins but the last, from sorted values. Each value has its own bin if there are
 * enough. Otherwise very common values do, and the others share the remaining bins evenly.
 */
export function binEdges(sorted: Float64Array, maxBins: number): number[] {
  const starts: number[] = [];
  for (let at = 0; at < sorted.length; at++) if (at === 0 || sorted[at] !== sorted[at - 1]) starts.push(at);
  const distinct = starts.length;
  starts.push(sorted.length);
  const sizeOf = (value: number): number => starts[value + 1] - starts[value];
  const isCommon = (value: number): boolean => sizeOf(value) * maxBins >= sorted.length;

  let [commonLeft, rowsLeft] = [0, 0];
  for (let value = 0; value < distinct; value++) {
    if (isCommon(value)) commonLeft++;
    else rowsLeft += sizeOf(value);
  }
  const edges: number[] = [];
  let filled = 0;
  for (let value = 0; value < distinct - 1 && edges.length < maxBins - 1; value++) {
    const binsLeft = maxBins - edges.length;
    if (isCommon(value)) commonLeft--;
    else filled += sizeOf(value);
    const hasSpareBins = binsLeft > commonLeft;
    const isFull = filled * (binsLeft - commonLeft) >= rowsLeft;
    if (
      distinct - value <= binsLeft ||
      isCommon(value) ||
      (hasSpareBins && (isFull || isCommon(value + 1)))
    ) {
      edges.push(between(sorted[starts[value]], sorted[starts[value + 1]]));
      rowsLeft -= filled;
      filled = 0;
    }
  }
  return edges;
}
