import { AssayError, quote } from '#contract';
import { MEBIBYTE, type Settings, type UploadRow } from '#platform';
import { uploadPartKey } from './object-keys.js';

/** How a file is recorded. Each part is an object of its own, so a client has no upload to complete. */
export interface FileRecord {
  name: string | null;
  size: number;
  partSize: number;
}

export interface UploadedFile {
  name: string | null;
  size: number;
  parts: { objectKey: string; offset: number; size: number }[];
}

export function filesOf({ id, projectId, filesJson }: UploadRow): UploadedFile[] {
  return (JSON.parse(filesJson) as FileRecord[]).map(({ name, size, partSize }, file) => ({
    name,
    size,
    parts: Array.from({ length: Math.ceil(size / partSize) }, (_unused, part) => ({
      objectKey: uploadPartKey(projectId, id, file, part),
      offset: part * partSize,
      size: Math.min(partSize, size - part * partSize),
    })),
  }));
}

export function describeFile(name: string | null | undefined): string {
  return name ? `The file ${quote(name)}` : 'The file';
}

export function emptyFileError(name: string | null | undefined): AssayError {
  return new AssayError('EMPTY_FILE', `${describeFile(name)} is empty. Send a table with a header and rows.`);
}

export function checkUploadSize(bytes: number, { ASSAY_MAX_UPLOAD_MB }: Settings): void {
  if (bytes <= ASSAY_MAX_UPLOAD_MB * MEBIBYTE) return;
  throw new AssayError(
    'TOO_LARGE',
    `An upload may have ${ASSAY_MAX_UPLOAD_MB} MB. Compress it, split it, or raise ASSAY_MAX_UPLOAD_MB.`,
  );
}

export function expiryFromNow(settings: Settings): Date {
  return new Date(Date.now() + settings.ASSAY_UPLOAD_TTL_SECONDS * 1000);
}
