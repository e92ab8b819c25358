import { createHash } from 'node:crypto';
import { AssayError } from '#contract';
import type { ObjectWrite } from './object-write.js';
import { ignoring, type S3Connection } from './s3-connection.js';

export const MAX_PARTS = 10_000;

/** A server may be silent for a while as it joins the parts. */
const COMPLETION_TIMEOUT_FACTOR = 4;

/** 8 MiB, doubled every 2,000 parts: usual files cost little memory, and 484 GiB fit S3's part limit. */
export function partSize(partNumber: number): number {
  return 8 * 2 ** 20 * 2 ** Math.floor((partNumber - 1) / 2000);
}

export async function abortUpload(s3: S3Connection, key: string, uploadId: string): Promise<void> {
  await s3.call((client) =>
    ignoring(['NoSuchUpload'], client.abortMultipartUpload(s3.bucket, key, encodeURIComponent(uploadId))),
  );
}

/**
 * A multipart upload through two reused buffers: one fills while the other is sent. `minio`'s own stream
 * upload is avoided: it holds far more memory, hangs on a destroyed source, and resumes others' uploads.
 */
export class S3Write implements ObjectWrite {
  private filling?: Buffer;
  private spare?: Buffer;
  private filled = 0;
  private partCount = 0;
  private uploadId?: string;
  private sending = Promise.resolve();
  private hasFailed = false;
  private readonly parts: { part: number; etag: string }[] = [];

  constructor(
    private readonly s3: S3Connection,
    private readonly key: string,
  ) {}

  async append(chunk: Uint8Array): Promise<void> {
    if (this.hasFailed) await this.sending;
    for (let offset = 0; offset < chunk.length;) {
      if (this.filled === this.filling?.length) await this.startNextPart();
      this.filling ??= Buffer.allocUnsafe(partSize(this.partCount + 1));
      const piece = chunk.subarray(offset, offset + this.filling.length - this.filled);
      this.filling.set(piece, this.filled);
      this.filled += piece.length;
      offset += piece.length;
    }
  }

  async commit(): Promise<void> {
    const { s3, key } = this;
    if (this.partCount === 0) {
      const body = this.content();
      await s3.call((client) => client.putObject(s3.bucket, key, body, body.length));
      return;
    }
    await this.startNextPart();
    await this.sending;
    const uploadId = await this.upload();
    await s3.call(
      (client) => client.completeMultipartUpload(s3.bucket, key, uploadId, this.parts),
      s3.timeoutMs * COMPLETION_TIMEOUT_FACTOR,
    );
  }

  async discard(): Promise<void> {
    // S3 may keep a part that arrives after the abort.
    await Promise.allSettled([this.sending]);
    if (this.uploadId) await abortUpload(this.s3, this.key, this.uploadId);
  }

  private content(): Buffer {
    return this.filling?.subarray(0, this.filled) ?? Buffer.alloc(0);
  }

  private async upload(): Promise<string> {
    const { s3, key } = this;
    return (this.uploadId ??= await s3.call((client) =>
      client.initiateNewMultipartUpload(s3.bucket, key, {}),
    ));
  }

  private async startNextPart(): Promise<void> {
    if (this.partCount === MAX_PARTS) {
      throw new AssayError('TOO_LARGE', 'The file is over 484 GiB, the most for one object. Split it.');
    }
    await this.sending;
    this.sending = this.send(++this.partCount, this.content());
    this.sending.catch(() => (this.hasFailed = true));
    const reusable = this.spare?.length === partSize(this.partCount + 1) ? this.spare : undefined;
    this.spare = this.filling;
    this.filling = reusable;
    this.filled = 0;
  }

  private async send(partNumber: number, body: Buffer): Promise<void> {
    const uploadID = encodeURIComponent(await this.upload());
    const { etag } = await this.s3.call((client) => {
      // Over plain HTTP the signature already covers the bytes.
      const headers = client.enableSHA256
        ? {}
        : { 'content-md5': createHash('md5').update(body).digest('base64') };
      return client.uploadPart(
        { bucketName: this.s3.bucket, objectName: this.key, uploadID, partNumber, headers },
        body,
      );
    });
    this.parts.push({ part: partNumber, etag });
  }
}
