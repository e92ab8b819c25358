import type { Design, TargetBatch } from '../data/batch.js';
import type { TrainingData } from '../estimators/estimator.js';
import { Arena } from '../kernels/arena.js';
import type { TaskKernel } from '../kernels/kernels.js';
import { MAX_TASKS, runInParallel } from '../kernels/threads.js';
import { DesignMatrix } from './design-matrix.js';

/** The size, in 32-bit words, of the `Shard` struct in libs/ml/assembly/shard.ts. */
const SHARD_WORDS = 11;
const MAX_BYTES_IN_SHARDS = 32 * 2 ** 20;

export interface ShardedPass {
  kernel: TaskKernel;
  /** The kernel's arguments after the shards. Called once, with the first batch. */
  values(arena: Arena, first: TargetBatch): number[];
  /** The number of doubles that each shard accumulates, and of scratch columns that it needs. */
  sumCount: number;
  workColumns: number;
  /** Called with the number of rows that have been read. */
  onRows?(rowCount: number): void;
}

/**
 * Runs a kernel over all batches. They go round-robin to a few shards, which run in parallel and keep their
 * own sums. The number of shards depends only on the data's shape, so any number of threads gives the same
 * sums.
 */
export function runShardedPass(
  design: Design,
  batches: TrainingData['batches'],
  pass: ShardedPass,
): Promise<Float64Array[]> {
  return Arena.use(async (arena) => {
    const shards: Shard[] = [];
    const table = arena.integers(MAX_TASKS * SHARD_WORDS);
    let values: number[] | undefined;
    let [filled, rowCount] = [0, 0];
    const run = (): void => {
      runInParallel(pass.kernel, filled, table.byteOffset, ...(values ?? []));
      filled = 0;
      pass.onRows?.(rowCount);
    };
    for await (const batch of batches) {
      values ??= pass.values(arena, batch);
      const shard = (shards[filled] ??= new Shard(arena, design, pass));
      table.set(shard.load(batch), SHARD_WORDS * filled++);
      rowCount += batch.rowCount;
      if (filled === MAX_TASKS || 2 * filled * shard.byteCount > MAX_BYTES_IN_SHARDS) run();
    }
    run();
    return shards.map((shard) => shard.sums.slice());
  });
}

/** Adds the shards' sums in a fixed order. */
export function sumShards([first, ...others]: readonly Float64Array[]): Float64Array {
  for (const sums of others) for (let at = 0; at < sums.length; at++) first[at] += sums[at];
  return first;
}

class Shard {
  readonly sums: Float64Array;
  private readonly shape: number[];
  private doubles: Float64Array = new Float64Array(0);
  private codes: Int32Array = new Int32Array(0);

  constructor(
    private readonly arena: Arena,
    private readonly design: Design,
    private readonly pass: ShardedPass,
  ) {
    const { width, offsets } = new DesignMatrix(design);
    this.sums = arena.doubles(pass.sumCount);
    this.shape = [design.numericCount, offsets.length, width, arena.copyOf(Int32Array.from(offsets))];
  }

  get byteCount(): number {
    return this.sums.byteLength + this.doubles.byteLength + this.codes.byteLength;
  }

  /** Copies the batch into the arena, and returns the fields of the `Shard` struct. */
  load({ rowCount, numbers, codes, target }: TargetBatch): number[] {
    const { numericCount, terms } = this.design;
    const rows = rowCount + (rowCount % 2);
    const length = rows * (1 + numericCount + this.pass.workColumns) + terms.length + 2;
    if (this.doubles.length < length) this.doubles = this.arena.doubles(length);
    if (this.codes.length < codes.length) this.codes = this.arena.integers(codes.length);
    const { doubles } = this;
    if (rows === rowCount) doubles.set(numbers, rows);
    else {
      doubles.fill(0, 0, rows * (1 + numericCount));
      for (let column = 0; column < numericCount; column++)
        doubles.set(numbers.subarray(column * rowCount, (column + 1) * rowCount), (column + 1) * rows);
    }
    doubles.set(target);
    this.codes.set(codes);
    const columnAt = (column: number): number => doubles.byteOffset + 8 * rows * column;
    return [
      rowCount,
      8 * rows,
      ...this.shape,
      columnAt(0),
      columnAt(1),
      this.codes.byteOffset,
      columnAt(1 + numericCount),
      this.sums.byteOffset,
    ];
  }
}
