import { at4 } from './common';

/** One shard of a pass over the data: its current batch and its running sums. linear/shards.ts writes this struct. */
@unmanaged
export class Shard {
  rowCount!: i32;
  /** The size of a column, which is padded with a zero to an even number of rows. */
  bytes!: usize;
  numericCount!: i32;
  categoricalCount!: i32;
  width!: i32;
  /** For each categorical feature, the offset to add to a code above 0 to get its column of X. */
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
