import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import type { ExportQuery } from '#contract';

export const EXPORT_MEDIA_TYPES: Record<ExportQuery['format'], string> = {
  csv: 'text/csv',
  jsonl: 'application/x-ndjson',
  parquet: 'application/vnd.apache.parquet',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  arrow: 'application/vnd.apache.arrow.file',
};

export async function sendExport(
  response: Response,
  baseName: string,
  format: ExportQuery['format'] | 'onnx',
  produce: (signal: AbortSignal) => AsyncGenerator<Buffer>,
): Promise<void> {
  const gone = new AbortController();
  response.once('close', () => gone.abort());
  const bytes = produce(gone.signal);
  try {
    // Before the headers, so that an early failure is still a problem document.
    const first = await bytes.next();
    response
      .attachment(`${baseName}.${format}`)
      .type(format === 'onnx' ? 'application/octet-stream' : EXPORT_MEDIA_TYPES[format]);
    if (!first.done) response.write(first.value);
    await pipeline(bytes, response);
  } catch (error) {
    const clientLeft =
      (error as Error).name === 'AbortError' ||
      (error as NodeJS.ErrnoException).code === 'ERR_STREAM_PREMATURE_CLOSE';
    if (!clientLeft) throw error;
  } finally {
    await bytes.return(undefined);
  }
}
