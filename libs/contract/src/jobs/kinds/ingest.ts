import { z } from 'zod';
import { AssayError } from '../../common/errors.js';
import { Name, nameInRef, Ref } from '../../common/names.js';
import { named } from '../../common/schema.js';
import { Dataset } from '../../datasets/dataset.js';
import { ReadOptions } from '../../datasets/read-options.js';
import { defineJobKind, type ImpliedInput } from '../job-kind.js';

const MAX_KEY_COLUMNS = 20;

export const IngestSpec = named(
  'IngestSpec',
  z
    .strictObject({
      upload: z.string().optional().describe('The id of an upload.'),
      dataset: Ref.optional().describe('Instead of an upload: reads the uploads behind this dataset again.'),
      name: Name.optional().describe(
        'Stores it as the next version of this name. By default, that of `dataset`.',
      ),
      append: z.boolean().optional().describe('Adds the rows to those of the name’s newest version.'),
      key: z
        .array(z.string())
        .min(1)
        .max(MAX_KEY_COLUMNS)
        .optional()
        .describe(
          'With `append`: the columns that identify a row. A new row replaces the earlier ones with its key.',
        ),
      options: ReadOptions.optional(),
    })
    .refine(
      (spec) => (spec.upload === undefined) !== (spec.dataset === undefined),
      'give either upload or dataset',
    )
    .refine((spec) => spec.name ?? spec.dataset, { path: ['name'], message: 'required' })
    .refine((spec) => !spec.append || spec.upload, {
      path: ['append'],
      message: 'only an upload can be appended',
    })
    .refine((spec) => !spec.key || spec.append, { path: ['key'], message: 'only an append takes a key' }),
);
export type IngestSpec = z.infer<typeof IngestSpec>;

function uploadsOf({ uploadIds, reading }: Dataset): ImpliedInput[] {
  if (reading?.replacedRowCount)
    throw new AssayError(
      'INVALID_REQUEST',
      'ingest.dataset: appends with a key have replaced rows of this dataset, and reading its uploads again would bring those back. ' +
        'Export it and upload that, or change it with steps.',
    );
  if (uploadIds.length > 0) return uploadIds.map((id) => ({ type: 'upload', id }));
  throw new AssayError(
    'INVALID_REQUEST',
    'ingest.dataset: a job made this dataset, so it has no upload to read again.',
  );
}

export const ingest = defineJobKind({
  spec: IngestSpec,
  result: Dataset,
  resultIs: 'dataset',
  reads: [
    { type: 'upload', field: 'upload' },
    { type: 'dataset', field: 'dataset', implies: uploadsOf },
  ],
  writes: [{ type: 'dataset', field: 'name', defaultName: ({ dataset }) => dataset && nameInRef(dataset) }],
  queue: 'jobs',
  // An ingest is repeated to get a new version, and an append depends on more than its inputs.
  isReusable: false,
});
