import type { ErrorCode, Job } from './types.js';

/** The service's own codes, and those that only the client raises. Later versions of the service may add more. */
export type ClientErrorCode = ErrorCode | 'UNREACHABLE' | 'CANCELLED' | (string & Record<never, never>);

/** An error from the service, or a failure to reach it. Programs should act on `code`. */
export class AssayError extends Error {
  override readonly name: string = 'AssayError';

  constructor(
    readonly code: ClientErrorCode,
    message: string,
    /** The HTTP status, if there was a response. */
    readonly status?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  /** Whether the same request may succeed later. */
  get isRetryable(): boolean {
    return ['UNREACHABLE', 'UNAVAILABLE', 'RATE_LIMITED'].includes(this.code);
  }

  /** @deprecated The same as `isRetryable`. */
  get isPassing(): boolean {
    return this.isRetryable;
  }
}

export class JobFailedError extends AssayError {
  override readonly name = 'JobFailedError';

  constructor(readonly job: Job) {
    super(job.error?.code ?? 'CANCELLED', job.error?.message ?? `Job ${job.id} was cancelled.`);
  }
}

interface ErrorBody {
  code?: string;
  detail?: string;
  errors?: { message: string; extensions?: { code?: string } }[];
}

export function parseOrNull<T>(text: string): T | null {
  try {
    return JSON.parse(text) as T;
  } catch {
    return null;
  }
}

/** The error in a response body: a problem document, GraphQL's errors, or whatever a proxy sent instead. */
export function errorFromResponse(status: number, text: string): AssayError {
  const body = parseOrNull<ErrorBody>(text);
  const first = body?.errors?.[0];
  const code = body?.code ?? first?.extensions?.code ?? (status >= 502 ? 'UNAVAILABLE' : 'INTERNAL');
  return new AssayError(
    code,
    body?.detail ?? first?.message ?? `The response (HTTP ${status}) did not come from Assay. Check the URL.`,
    status,
  );
}

export function unreachableError(url: string, cause: unknown): AssayError {
  const { code, message } = ((cause as Error | undefined)?.cause ?? cause ?? {}) as {
    code?: string;
    message?: string;
  };
  const reason = code ?? message;
  return new AssayError(
    'UNREACHABLE',
    `Cannot reach Assay at ${url}${reason ? ` (${reason})` : ''}.`,
    undefined,
    { cause },
  );
}
