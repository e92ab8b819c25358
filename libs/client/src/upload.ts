import type { Transport } from './transport.js';
import { errorFromResponse, parseOrNull, unreachableError } from './errors.js';
import type { Job, ReadOptions } from './types.js';

/** A browser's `File` fits this. In Node, use `{ name, size, stream: () => createReadStream(path) }`. */
export interface UploadFile {
  name: string;
  size: number;
  stream(): AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;
}

export interface UploadOptions {
  /** The dataset's name. */
  name: string;
  /** Adds the rows to those of the name's newest version. */
  append?: boolean;
  /** With `append`: the columns that identify a row. A new row replaces the earlier ones with its key. */
  key?: string[];
  options?: ReadOptions;
  timeLimitSeconds?: number;
  idempotencyKey?: string;
  onProgress?: (sentBytes: number, totalBytes: number) => void;
  signal?: AbortSignal;
}

type UploadRequest = Pick<UploadOptions, 'onProgress' | 'signal'> & {
  address: string;
  headers: Record<string, string>;
};

/** The part of a browser's XMLHttpRequest that is used here. */
interface BrowserRequest {
  status: number;
  responseText: string;
  upload: { onprogress: (event: { loaded: number; total: number }) => void };
  onloadend: () => void;
  open(method: string, url: string): void;
  setRequestHeader(name: string, value: string): void;
  send(body: FormData): void;
  abort(): void;
}

export function sendFiles(
  transport: Transport,
  files: readonly UploadFile[],
  upload: UploadOptions,
): Promise<Job> {
  const { name, append, key, timeLimitSeconds, idempotencyKey, onProgress, signal } = upload;
  const { columnTypes, ...options } = upload.options ?? {};
  const types = columnTypes?.map(({ column, type }) => `${column}:${type}`);
  const address = transport.address('/v1/datasets', {
    name,
    append,
    key,
    timeLimitSeconds,
    ...options,
    columnWidths: options.columnWidths?.map(String),
    columnTypes: types,
  });
  const headers: Record<string, string> =
    idempotencyKey === undefined ? {} : { 'idempotency-key': idempotencyKey };
  const uploadRequest = { address, headers, onProgress, signal };
  const { XMLHttpRequest } = globalThis as object as { XMLHttpRequest?: new () => BrowserRequest };
  return XMLHttpRequest
    ? sendAsForm(new XMLHttpRequest(), transport, files, uploadRequest)
    : sendAsStream(transport, files, uploadRequest);
}

/** Streams the files in bounded memory, which Node's FormData cannot do. */
async function sendAsStream(
  transport: Transport,
  files: readonly UploadFile[],
  { address, headers, onProgress, signal }: UploadRequest,
): Promise<Job> {
  const boundary = `assay-${crypto.randomUUID()}`;
  const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
  const escaped = (name: string): string =>
    encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  const total = files.reduce((sum, file) => sum + file.size, 0);
  let readFailure: { error: unknown } | undefined;
  async function* form(): AsyncGenerator<Uint8Array> {
    let sent = 0;
    try {
      for (const file of files) {
        const disposition = `form-data; name="file"; filename*=UTF-8''${escaped(file.name)}`;
        yield encode(
          `--${boundary}\r\nContent-Disposition: ${disposition}\r\nContent-Type: application/octet-stream\r\n\r\n`,
        );
        for await (const chunk of file.stream() as AsyncIterable<Uint8Array>) {
          yield chunk;
          onProgress?.((sent += chunk.length), total);
        }
        yield encode('\r\n');
      }
    } catch (error) {
      readFailure = { error };
      throw error;
    }
    yield encode(`--${boundary}--\r\n`);
  }
  const init = {
    method: 'POST',
    headers: { ...headers, 'content-type': `multipart/form-data; boundary=${boundary}` },
    body: form() as unknown as RequestInit['body'],
    duplex: 'half',
    // Otherwise fetch keeps a copy of the whole body, to send it again.
    redirect: 'error',
    window: null,
    signal,
  } as const;
  const response = await transport.fetch(address, init).catch((error: unknown) => {
    throw readFailure ? readFailure.error : error;
  });
  return transport.read(response, signal);
}

/** A browser's fetch cannot report an upload's progress. */
async function sendAsForm(
  request: BrowserRequest,
  transport: Transport,
  files: readonly UploadFile[],
  { address, headers, onProgress, signal }: UploadRequest,
): Promise<Job> {
  const form = new FormData();
  for (const file of files)
    form.append(
      'file',
      file instanceof Blob ? file : await new Response(file.stream() as ReadableStream).blob(),
      file.name,
    );
  signal?.throwIfAborted();
  request.open('POST', address);
  for (const [name, value] of Object.entries({ ...transport.headers, ...headers }))
    request.setRequestHeader(name, value);
  request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded, total);
  signal?.addEventListener('abort', () => request.abort(), { once: true });
  await new Promise<void>((resolve) => {
    request.onloadend = resolve;
    request.send(form);
  });
  signal?.throwIfAborted();
  if (request.status === 0) throw unreachableError(transport.url, undefined);
  const job = request.status < 300 ? parseOrNull<Job>(request.responseText) : null;
  if (!job) throw errorFromResponse(request.status, request.responseText);
  return job;
}
