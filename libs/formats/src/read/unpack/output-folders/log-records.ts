import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import type { z } from 'zod';
import { isSystemError } from '../../common/archive-errors.js';
import type { ArchiveEntry } from '../../common/format.js';
import { type Folder, unreadableLogError } from './commit-log.js';

/** The JSON objects of a log file, which has one in each line. */
export async function readLogRecords<T>(
  folder: Folder,
  entry: ArchiveEntry,
  schema: z.ZodType<T>,
): Promise<T[]> {
  const path = await folder.extract(entry);
  const input = createReadStream(path);
  const records: T[] = [];
  try {
    for await (const line of createInterface({ input })) {
      // A line such as "v1" gives the log's version.
      if (!/^\s*(v\d+)?\s*$/.test(line)) records.push(schema.parse(JSON.parse(line)));
    }
  } catch (error) {
    throw isSystemError(error) ? error : unreadableLogError(entry.name, error);
  } finally {
    input.destroy();
    await rm(path);
  }
  return records;
}
