import { DuckDBInstance } from '@duckdb/node-api';

export interface Resources {
  /** For the whole process. DuckDB gets a share, since it counts only its own buffers. */
  memoryBytes: number;
  threads: number;
}

// Node and DuckDB's code, before any data.
const BASELINE_BYTES = 192 * 2 ** 20;
const DUCKDB_MEMORY_SHARE = 0.56;
// With less than this for each thread, sorts and joins fail instead of spilling.
const BYTES_PER_THREAD = 250 * 2 ** 20;

let prewarmed: (Resources & { instance: Promise<DuckDBInstance> }) | undefined;

/** Starts the next session's DuckDB ahead of need, since that takes longer than a small task does. */
export function prepareSession(resources: Resources): void {
  prewarmed ??= { ...resources, instance: createInstance(resources) };
  // A failure is for the session that takes it.
  prewarmed.instance.catch(() => undefined);
}

/** A DuckDB that nothing has used. The caller closes it. */
export function takeInstance(resources: Resources): Promise<DuckDBInstance> {
  if (prewarmed?.memoryBytes !== resources.memoryBytes || prewarmed.threads !== resources.threads)
    return createInstance(resources);
  const { instance } = prewarmed;
  prewarmed = undefined;
  return instance;
}

/** DuckDB's own part of a process's resources. */
export function duckdbLimits({ memoryBytes, threads }: Resources): Resources {
  const limitBytes = Math.floor(
    Math.max(memoryBytes - BASELINE_BYTES, memoryBytes / 4) * DUCKDB_MEMORY_SHARE,
  );
  return {
    memoryBytes: limitBytes,
    threads: Math.max(1, Math.min(threads, Math.floor(limitBytes / BYTES_PER_THREAD))),
  };
}

function createInstance(resources: Resources): Promise<DuckDBInstance> {
  const { memoryBytes: limitBytes, threads } = duckdbLimits(resources);
  return DuckDBInstance.create(':memory:', {
    threads: String(threads),
    memory_limit: `${limitBytes}B`,
    // Freed memory counts against the process until it is given back.
    allocator_bulk_deallocation_flush_threshold: `${Math.floor(limitBytes / 8)}B`,
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
  });
}
