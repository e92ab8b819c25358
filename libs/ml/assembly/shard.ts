import { at4 } from './common';

/** A batch of a linear model, and the sums that its lane keeps. See linear/lanes.ts, which writes these words. */
@unmanaged
export class Shard {
  rowCount!: i32;
  /** Of a column, which is filled up with a row of zeros to an even length. */
  bytes!: usize;
  numericCount!: i32;
  categoricalCount!: i32;
  width!: i32;
  /** For each categorical feature, what turns a code above 0 into its column of X. */
  offsets!: usize;
  target!: usize;
  numbers!: usize;
  codes!: usize;
  work!: usize;
  sums!: usize;
}

export function shardAt(shards: usize, task: i32): Shard {
  return changetype<Shard>(shards + usize(task) * offsetof<Shard>());
}

export function codesOf(shard: Shard, feature: i32): usize {
  return at4(shard.codes, feature * shard.rowCount);
}

export function offsetOf(shard: Shard, feature: i32): i32 {
  return load<i32>(at4(shard.offsets, feature));
}
