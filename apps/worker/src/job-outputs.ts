import { randomUUID } from 'node:crypto';
import { constants, copyFile, stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { type Attempt, attemptPrefix, type JobOutput, type StoredPart, type WorkFolder } from '#catalog';
import type { LocalTable, TableOutput } from '#compute';
import type { JobServices } from './job-services.js';

/** Moves files between an attempt's work folder and its object prefix, which its child jobs share. */
export class JobOutputs {
  private readonly adopted = new Map<string, string>();

  constructor(
    private readonly attempt: Attempt,
    private readonly folder: WorkFolder,
    private readonly services: JobServices,
  ) {}

  /** Moves a file to the object store, and answers with its key. */
  async store(path: string): Promise<string> {
    const known = this.adopted.get(path);
    if (known) return known;
    const { projectId, jobId, number } = this.attempt;
    const { platform, quotas } = this.services;
    const { size } = await stat(path);
    await quotas.requireRoomForBytes(projectId, size);
    const key = `${attemptPrefix(projectId, jobId, number)}${randomUUID()}${extname(path)}`;
    await platform.objects.putFile(key, path, this.folder.signal);
    await quotas.count(projectId, size);
    return key;
  }

  async storeParts(parts: LocalTable['parts']): Promise<StoredPart[]> {
    const stored = [];
    for (const { path, rowCount } of parts) stored.push({ objectKey: await this.store(path), rowCount });
    return stored;
  }

  async storeTable(
    { table, warnings, result, isDeterministic }: TableOutput,
    name: string | undefined,
  ): Promise<JobOutput> {
    return {
      dataset: { name, columns: table.columns, parts: await this.storeParts(table.parts), warnings },
      result,
      isDeterministic,
    };
  }

  /** Copies what a child job stored to where the task can read it. Storing such a copy costs nothing. */
  async adopt(objectKeys: readonly string[]): Promise<string[]> {
    const paths = [];
    for (const [index, source] of (await this.folder.fetch(objectKeys)).entries()) {
      const path = join(this.folder.path, `${randomUUID()}${extname(objectKeys[index])}`);
      await copyFile(source, path, constants.COPYFILE_FICLONE);
      this.adopted.set(path, objectKeys[index]);
      paths.push(path);
    }
    return paths;
  }
}
