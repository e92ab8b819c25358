import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { JobSpec, NewSchedule } from '#client';
import { UsageError } from './exit-codes.js';
import { readDocument } from './files.js';

/** The specs are not validated here: the service does that. */
export interface JobFile extends Partial<Omit<NewSchedule, 'jobs'>> {
  jobs: JobSpec[];
  isSingleJob: boolean;
  /** The files to upload first, by dataset name. */
  uploads?: Record<string, string | string[]>;
}

const FIELDS = ['about', 'uploads', 'jobs', 'name', 'cron', 'timezone', 'onNewVersionOf', 'paused'];

/** Reads one job spec, a list of them, or an object whose `jobs` is such a list. */
export async function readJobFile(path: string): Promise<JobFile> {
  const document = await readDocument(path);
  if (typeof document !== 'object' || document === null)
    throw new UsageError(`${path} must hold a job spec, a list of them, or an object with "jobs".`);
  if (Array.isArray(document)) return { jobs: document as JobSpec[], isSingleJob: false };
  if (!('jobs' in document)) return { jobs: [document], isSingleJob: true };
  const unknown = Object.keys(document).find((field) => !FIELDS.includes(field));
  if (unknown !== undefined)
    throw new UsageError(`${path} has an unknown field "${unknown}". Use ${FIELDS.join(', ')}.`);
  const file = document as JobFile;
  const uploads: unknown = file.uploads ?? {};
  if (
    typeof uploads !== 'object' ||
    Array.isArray(uploads) ||
    Object.values(uploads as object)
      .flat()
      .some((one) => typeof one !== 'string')
  )
    throw new UsageError(`${path}: "uploads" must give a path, or a list of paths, for each dataset name.`);
  return { ...file, isSingleJob: false };
}

/** The files that match a path, sorted by name. Its last segment may have one * wildcard. */
export async function matchFiles(folder: string, pattern: string): Promise<string[]> {
  const path = resolve(folder, pattern);
  const [, start, end] = /^(.*?)\*(.*)$/s.exec(basename(path)) ?? [];
  if (start === undefined) return [path];
  const names = (await readdir(dirname(path)).catch(() => [])).filter(
    (name) => name.startsWith(start) && name.slice(start.length).endsWith(end),
  );
  if (names.length === 0) throw new UsageError(`No file matches ${path}.`);
  return names.sort().map((name) => join(dirname(path), name));
}
