/** Every error code, with its HTTP status. Clients depend on these: add, never rename. */
export const ERROR_STATUS = {
  INVALID_REQUEST: 400,
  UPLOAD_INCOMPLETE: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  ALREADY_EXISTS: 409,
  IN_USE: 409,
  NOT_READY: 409,
  STORAGE_QUOTA_EXCEEDED: 409,
  TOO_LARGE: 413,
  IDEMPOTENCY_KEY_REUSED: 422,
  EMPTY_FILE: 422,
  UNREADABLE_FILE: 422,
  UNSUPPORTED_FILE: 422,
  MALFORMED_ROW: 422,
  UNKNOWN_COLUMN: 422,
  MISSING_COLUMN: 422,
  WRONG_COLUMN_TYPE: 422,
  INVALID_VALUE: 422,
  DUPLICATE_COLUMN: 422,
  INVALID_SQL: 422,
  SQL_NOT_ALLOWED: 422,
  INVALID_PARAMETER: 422,
  NO_FEATURES: 422,
  TOO_MANY_FEATURES: 422,
  SINGLE_CLASS: 422,
  TOO_MANY_CLASSES: 422,
  TOO_FEW_ROWS: 422,
  NOT_EXPORTABLE: 422,
  TIME_LIMIT: 422,
  MEMORY_LIMIT: 422,
  UNSUPPORTED_FORMAT_VERSION: 422,
  UNSUPPORTED_ON_ENGINE: 422,
  DEPENDENCY_FAILED: 424,
  RATE_LIMITED: 429,
  QUOTA_EXCEEDED: 429,
  INTERNAL: 500,
  COMPUTE_CRASHED: 500,
  WORKER_LOST: 500,
  SPARK_FAILED: 502,
  UNAVAILABLE: 503,
  SPARK_UNAVAILABLE: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** An error whose message is meant for the user: it names the cause and the fix. */
export class AssayError extends Error {
  override readonly name = 'AssayError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  get status(): number {
    return ERROR_STATUS[this.code];
  }

  /** Whether the error is transient, so that a retry may succeed. Bad input never is. */
  get isRetryable(): boolean {
    return this.status >= 500;
  }
}
