import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import { AssayError, type IngestSpec, type Job, MAX_FILES_PER_UPLOAD } from '#contract';
import { DATABASE, type Database, OBJECT_STORE, type ObjectStore, SETTINGS, type Settings } from '#platform';
import { newId } from '../common/ids.js';
import { type SubmitOptions, SubmissionService } from './submission.service.js';
import { Quotas, sizeOf } from '../storage/quotas.service.js';
import { uploadPartKey, uploadPrefix } from '../storage/object-keys.js';
import { Sweeper } from '../storage/sweeper.service.js';
import { checkUploadSize, emptyFileError, expiryFromNow, type FileRecord } from '../storage/stored-upload.js';

export interface IncomingFile {
  name: string | null;
  bytes: AsyncIterable<Buffer>;
}

export interface IncomingUpload {
  files: AsyncIterable<IncomingFile> | Iterable<IncomingFile>;
  /** The size that the client announced, if it did. */
  announcedBytes?: number;
}

/** Uploads that come through the API, each ending in an ingest job or in nothing at all. */
@Injectable()
export class StreamedUploadsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly submission: SubmissionService,
    private readonly sweeper: Sweeper,
    private readonly quotas: Quotas,
  ) {}

  async ingest(
    projectId: string,
    incoming: IncomingUpload,
    spec: Omit<IngestSpec, 'upload'>,
    options: SubmitOptions,
  ): Promise<Job> {
    checkUploadSize(incoming.announcedBytes ?? 0, this.settings);
    const id = newId('upl');
    // Only a repeatable request is worth the time that hashing takes.
    const hash = options.idempotencyKey === undefined ? undefined : createHash('sha256');
    let files: FileRecord[];
    try {
      files = await this.store(projectId, id, incoming, (chunk) => hash?.update(chunk));
      await this.quotas.count(projectId, sizeOf(files));
      const filesJson = JSON.stringify(files);
      await this.database.upload.create({
        data: { id, projectId, filesJson, expiresAt: expiryFromNow(this.settings) },
      });
    } catch (error) {
      await this.sweeper.tryTo(this.objects.deletePrefix(uploadPrefix(projectId, id)));
      throw error;
    }
    let job: Job | undefined;
    try {
      const request = { spec, files, content: hash?.digest('hex') };
      job = await this.submission.submit(projectId, { ingest: { upload: id, ...spec } }, options, request);
      return job;
    } finally {
      // A refused or repeated request has no use for its copy.
      if (job?.spec.ingest?.upload !== id) await this.sweeper.tryTo(this.sweeper.deleteUnusedUploads([id]));
    }
  }

  private async store(
    projectId: string,
    id: string,
    incoming: IncomingUpload,
    observe: (chunk: Buffer) => void,
  ): Promise<FileRecord[]> {
    const { quotas, settings } = this;
    let room = await quotas.requireRoomForBytes(projectId, incoming.announcedBytes ?? 0);
    let total = 0;
    async function* metered(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      for await (const chunk of bytes) {
        checkUploadSize((total += chunk.length), settings);
        if (total > room) room = await quotas.requireRoomForBytes(projectId, total);
        observe(chunk);
        yield chunk;
      }
    }
    const files: FileRecord[] = [];
    for await (const { name, bytes } of incoming.files) {
      if (files.length === MAX_FILES_PER_UPLOAD) {
        throw new AssayError('TOO_LARGE', `An upload may have ${MAX_FILES_PER_UPLOAD} files.`);
      }
      const key = uploadPartKey(projectId, id, files.length, 0);
      const size = await this.objects.put(key, Readable.from(metered(bytes), { objectMode: false }));
      if (size === 0) throw emptyFileError(name);
      files.push({ name, size, partSize: size });
    }
    if (files.length === 0)
      throw new AssayError('INVALID_REQUEST', 'The form has no part named "file". Send one.');
    return files;
  }
}
