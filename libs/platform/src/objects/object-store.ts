import type { Readable } from 'node:stream';

export interface StoredObject {
  key: string;
  size: number;
  modifiedAt: Date;
}

/**
 * Where uploads, Parquet parts and models live. Keys are paths joined by "/", and a prefix ends with "/".
 * A store that is down, hangs or is full gives an `UNAVAILABLE` error.
 */
export interface ObjectStore {
  /** Makes the folder or bucket. Safe when several processes do it at once. */
  prepare(): Promise<void>;
  /** For readiness: fails quickly. */
  check(): Promise<void>;
  /**
   * Stores a stream of unknown size in bounded memory and returns its byte count. If the source fails, this
   * rejects with the source's own error and leaves nothing. If the store fails, the source is left open.
   */
  put(key: string, source: Readable): Promise<number>;
  /** May consume the file. */
  putFile(key: string, path: string, signal?: AbortSignal): Promise<number>;
  /** Throws `ObjectNotFoundError` if the object is absent. */
  get(key: string): Promise<Readable>;
  size(key: string): Promise<number | undefined>;
  /** Recursive, in no promised order. */
  list(prefix: string): AsyncIterable<StoredObject>;
  /** Absent keys are fine. */
  delete(keys: readonly string[]): Promise<void>;
  deletePrefix(prefix: string): Promise<void>;
  /** Removes unfinished writes that have made no progress since `before`. */
  discardAbandonedWrites(before: Date): Promise<void>;
  /** Undefined if clients cannot reach the store themselves. */
  presignPut(key: string, expiresInSeconds: number): Promise<string | undefined>;
  /** Where to read the object in place, if the store is a local folder. */
  localPath(key: string): string | undefined;
}

export class ObjectNotFoundError extends Error {
  override readonly name = 'ObjectNotFoundError';

  constructor(readonly key: string) {
    super(`The object store has no object "${key}".`);
  }
}
