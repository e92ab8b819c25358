import { addColumnDots, addScaled, dot } from './columns';
import { addAt, at4, at8 } from './common';
import { codesOf, shardAt, offsetOf } from './shard';

/**
 * Folds the shard's batch into its sums, the row-major R of [X y], as `StreamingQr.absorb` does. y is the
 * target minus `shift`. The work area holds the columns of [X y], then one factor per column.
 */
export function absorbRows(task: i32, shards: usize, shift: f64): void {
  const shard = shardAt(shards, task);
  const bytes = shard.bytes,
    block = shard.work,
    rowCount = shard.rowCount,
    size = shard.width + 1;
  const factors = block + usize(size) * bytes;
  const numericEnd = block + usize(1 + shard.numericCount) * bytes;
  memory.fill(block, 0, bytes);
  memory.copy(block + bytes, shard.numbers, usize(shard.numericCount) * bytes);
  memory.fill(numericEnd, 0, factors - numericEnd);
  for (let row = 0; row < rowCount; row++) {
    store<f64>(at8(block, row), 1);
    store<f64>(at8(factors - bytes, row), load<f64>(at8(shard.target, row)) - shift);
    for (let feature = 0; feature < shard.categoricalCount; feature++) {
      const code = load<i32>(at4(codesOf(shard, feature), row));
      if (code > 0) store<f64>(at8(block + usize(offsetOf(shard, feature) + code) * bytes, row), 1);
    }
  }

  for (let column = 0; column < size; column++) {
    const below = block + usize(column) * bytes;
    const squares = dot(below, below, bytes);
    if (squares < 1e-290) continue;
    const upper = at8(shard.sums, column * size);
    const diagonal = load<f64>(at8(upper, column));
    const length = sqrt(diagonal * diagonal + squares);
    const reflected = diagonal > 0 ? -length : length;
    const head = diagonal - reflected;
    memory.fill(factors, 0, usize(size) << 3);
    addColumnDots(block, bytes, below, column + 1, size, factors);
    for (let other = column + 1; other < size; other++) {
      const factor =
        (load<f64>(at8(factors, other)) + head * load<f64>(at8(upper, other))) / (-reflected * head);
      addAt(at8(upper, other), -factor * head);
      addScaled(block + usize(other) * bytes, below, bytes, -factor);
    }
    store<f64>(at8(upper, column), reflected);
  }
}
