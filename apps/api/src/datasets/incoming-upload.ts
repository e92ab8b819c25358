import { on } from 'node:events';
import type { Readable } from 'node:stream';
import busboy, { type Busboy, type FileInfo } from 'busboy';
import type { Request } from 'express';
import type { IncomingFile, IncomingUpload } from '#catalog';
import { AssayError, quote } from '#contract';

/** The files of a request: its body itself, or the `file` parts of a multipart form. */
export function readIncomingUpload(request: Request): IncomingUpload {
  const isForm = /^multipart\//i.test(request.headers['content-type'] ?? '');
  return {
    files: isForm ? filesOfForm(request) : [{ name: null, bytes: bytesOf(request) }],
    announcedBytes: Number(request.headers['content-length'] ?? 0),
  };
}

/** Leaves the stream open when its reader gives up, so that the client can still be told why. */
export async function* bytesOf(stream: Readable): AsyncGenerator<Buffer> {
  try {
    yield* stream.iterator({ destroyOnReturn: false });
  } catch (error) {
    throw incompleteUpload(error);
  }
}

async function* filesOfForm(request: Request): AsyncGenerator<IncomingFile> {
  const form = parseForm(request);
  const parts = on(form, 'file', { close: ['close'] }) as AsyncIterable<[string, Readable, FileInfo]>;
  // Errors reach the reader of a part, or of the form. One that nobody reads must not end the process.
  form.on('error', () => undefined).on('file', (_field, stream) => stream.on('error', () => undefined));
  form.on('field', (field) => form.destroy(wrongPart(field)));
  request.on('error', (error) => form.destroy(error)).pipe(form);
  try {
    for await (const [field, stream, { filename }] of parts) {
      if (field !== 'file') throw wrongPart(field);
      yield { name: filename || null, bytes: bytesOf(stream) };
    }
  } catch (error) {
    throw incompleteUpload(error);
  }
}

function parseForm(request: Request): Busboy {
  try {
    return busboy({ headers: request.headers, defParamCharset: 'utf8' });
  } catch (error) {
    throw new AssayError('INVALID_REQUEST', `The form cannot be read: ${(error as Error).message}.`);
  }
}

function wrongPart(field: string | undefined): AssayError {
  return new AssayError(
    'INVALID_REQUEST',
    `The form has a part ${quote(field ?? '')} that is not a file named "file". ` +
      'Attach each file as "file", with a file name, and put options in the query string.',
  );
}

function incompleteUpload(error: unknown): AssayError {
  if (error instanceof AssayError) return error;
  return new AssayError(
    'UPLOAD_INCOMPLETE',
    'The upload was interrupted, and nothing was kept. Send it again.',
  );
}
