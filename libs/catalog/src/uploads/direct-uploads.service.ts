import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { Readable } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import { AssayError, isId, type NewUpload, type Upload } from '#contract';
import {
  DATABASE,
  type Database,
  OBJECT_STORE,
  type ObjectStore,
  SETTINGS,
  type Settings,
  type UploadRow,
} from '#platform';
import { Idempotency } from '../common/idempotency.js';
import { newId } from '../common/ids.js';
import { Quotas, sizeOf } from '../storage/quotas.service.js';
import {
  checkUploadSize,
  emptyFileError,
  expiryFromNow,
  type FileRecord,
  filesOf,
} from '../storage/stored-upload.js';
import { toUpload, UploadsService } from './uploads.service.js';

const MAX_PARTS = 10_000;

export interface PartAddress {
  id: string;
  file: number;
  part: number;
  signature: string;
}

/** Uploads that go to presigned URLs: the store's own, or the API's when the store is a folder. */
@Injectable()
export class DirectUploadsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly uploads: UploadsService,
    private readonly quotas: Quotas,
  ) {}

  async create(
    projectId: string,
    request: NewUpload,
    origin: string,
    idempotencyKey?: string,
  ): Promise<Upload> {
    const files = this.plan(request);
    const id = newId('upl');
    const idempotency = new Idempotency(projectId, idempotencyKey, { upload: request });
    if (!(await idempotency.findEarlier(this.database)))
      await this.quotas.requireRoomForBytes(projectId, sizeOf(files));
    const earlier = await this.database.$transaction(async (tx) => {
      const claimed = await idempotency.claim(tx, id);
      if (claimed) return claimed;
      await this.quotas.count(projectId, sizeOf(files), tx);
      const signingKey = randomBytes(32).toString('hex');
      const filesJson = JSON.stringify(files);
      await tx.upload.create({
        data: { id, projectId, filesJson, signingKey, expiresAt: expiryFromNow(this.settings) },
      });
      return undefined;
    });
    const row = await this.uploads.find(projectId, earlier ?? id);
    return toUpload(row, await this.presign(row, this.settings.ASSAY_PUBLIC_URL ?? origin));
  }

  async receivePart({ id, file, part, signature }: PartAddress, bytes: AsyncIterable<Buffer>): Promise<void> {
    const row = isId(id) ? await this.database.upload.findUnique({ where: { id } }) : null;
    const target = row && filesOf(row).at(file)?.parts.at(part);
    if (
      !target ||
      !row.signingKey ||
      row.expiresAt < new Date() ||
      !isSame(signature, sign(row.signingKey, target.objectKey))
    ) {
      throw new AssayError(
        'FORBIDDEN',
        'This upload URL is wrong, has expired or has been ingested. Make a new upload.',
      );
    }
    await this.objects.put(
      target.objectKey,
      Readable.from(exactly(target.size, bytes), { objectMode: false }),
    );
  }

  private plan({ files, partSize }: NewUpload): FileRecord[] {
    const empty = files.find((file) => file.size === 0);
    if (empty) throw emptyFileError(empty.name);
    checkUploadSize(sizeOf(files), this.settings);
    if (files.reduce((sum, file) => sum + Math.ceil(file.size / partSize), 0) > MAX_PARTS) {
      throw new AssayError('INVALID_REQUEST', `An upload may have ${MAX_PARTS} parts. Raise partSize.`);
    }
    return files.map(({ name = null, size }) => ({ name, size, partSize }));
  }

  private async presign(row: UploadRow, origin: string): Promise<Map<string, string>> {
    const urls = new Map<string, string>();
    const seconds = Math.floor((row.expiresAt.getTime() - Date.now()) / 1000);
    if (!row.signingKey || seconds < 1) return urls;
    const base = `${origin.replace(/\/$/, '')}/v1/uploads/${row.id}`;
    for (const [file, { parts }] of filesOf(row).entries()) {
      for (const [part, { objectKey }] of parts.entries()) {
        const direct = await this.objects.presignPut(objectKey, seconds);
        urls.set(
          objectKey,
          direct ?? `${base}/files/${file}/parts/${part}?signature=${sign(row.signingKey, objectKey)}`,
        );
      }
    }
    return urls;
  }
}

const sign = (signingKey: string, objectKey: string): string =>
  createHmac('sha256', signingKey).update(objectKey).digest('hex');

function isSame(given: string, expected: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(expected)];
  return a.length === b.length && timingSafeEqual(a, b);
}

async function* exactly(size: number, bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let received = 0;
  for await (const chunk of bytes) {
    received += chunk.length;
    if (received > size)
      throw new AssayError('TOO_LARGE', `This part has ${size} bytes, and more were sent.`);
    yield chunk;
  }
  if (received < size) {
    throw new AssayError(
      'UPLOAD_INCOMPLETE',
      `This part has ${size} bytes, and ${received} were sent. Send it again.`,
    );
  }
}
