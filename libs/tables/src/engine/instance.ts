import { DuckDBInstance } from '@duckdb/node-api';

export interface Resources {
  /** For the whole process. DuckDB's limit is lower, since it counts only its own buffers. */
  memoryBytes: number;
  threads: number;
}

// The memory that Node and DuckDB use before any data is loaded.
const BASELINE_BYTES = 192 * 2 ** 20;
const DUCKDB_MEMORY_SHARE = 0.56;
// With less than this for each thread, sorts and joins fail instead of spilling.
const BYTES_PER_THREAD = 250 * 2 ** 20;

let prewarmed: (Resources & { instance: Promise<DuckDBInstance> }) | undefined;

/** Starts the next session's DuckDB in advance, since starting one takes longer than a small task does. */
export function prepareSession(resources: Resources): void {
  prewarmed ??= { ...resources, instance: createInstance(resources) };
  // A failure is reported by the session that takes the instance.
  prewarmed.instance.catch(() => undefined);
}

/** An unused DuckDB instance. The caller closes it. */
export function takeInstance(resources: Resources): Promise<DuckDBInstance> {
  if (prewarmed?.memoryBytes !== resources.memoryBytes || prewarmed.threads !== resources.threads)
    return createInstance(resources);
  const { instance } = prewarmed;
  prewarmed = undefined;
  return instance;
}

/** The part of a process's memory and threads that DuckDB may use. */
export function duckdbLimits({ memoryBytes, threads }: Resources): Resources {
  const limitBytes = Math.floor(
    Math.max(memoryBytes - BASELINE_BYTES, memoryBytes / 4) * DUCKDB_MEMORY_SHARE,
  );
  return {
    memoryBytes: limitBytes,
    threads: Math.max(1, Math.min(threads, Math.floor(limitBytes / BYTES_PER_THREAD))),
  };
}

export function createInstance(resources: Resources): Promise<DuckDBInstance> {
  const { memoryBytes: limitBytes, threads } = duckdbLimits(resources);
  return DuckDBInstance.create(':memory:', {
    threads: String(threads),
    memory_limit: `${limitBytes}B`,
    // Freed memory counts against the process until the allocator returns it to the system.
    allocator_bulk_deallocation_flush_threshold: `${Math.floor(limitBytes / 8)}B`,
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
  });
}
