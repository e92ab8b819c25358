import { z } from 'zod';
import { Count, named } from '../common/schema.js';

export const DatasetStorage = named(
  'DatasetStorage',
  z.object({
    rangeCount: Count.describe('Runs of rows that are stored apart.'),
    fileCount: Count,
    bytes: Count.describe('Of its Parquet files. Its uploads are not counted.'),
    sharedBytes: Count.describe('Of the files that another version or dataset uses too.'),
    hasUnusedData: z
      .boolean()
      .describe(
        'Whether its files or uploads may hold columns or rows that it lacks. A transform with `rewrite` leaves those out.',
      ),
    isMergePending: z.boolean().describe('Whether a worker has yet to look for files to merge.'),
  }),
  'How a dataset is stored. A merge changes this, and never the rows.',
);
export type DatasetStorage = z.infer<typeof DatasetStorage>;
