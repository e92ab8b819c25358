import type { ReadLimits, ReadPiece } from '#compute';
import type { IngestSpec, Reading } from '#contract';
import { MEBIBYTE, type Settings } from '#platform';
import type { ResolvedInputs } from '../inputs/resolved-inputs.js';
import type { JobHandler } from './job-handler.js';

export const ingestHandler: JobHandler<'ingest', ReadPiece> = {
  key: 'ingest',

  async run(spec, context) {
    const reread = spec.dataset === undefined ? undefined : context.inputs.dataset(spec.dataset);
    const name = spec.name ?? reread?.name ?? undefined;
    const uploadIds = uploadIdsOf(spec, context.inputs);
    const files = await context.files.uploaded(context.inputs.uploadedFiles(uploadIds));
    const earlier = spec.append && name ? await context.newestVersion(name) : undefined;

    const { table, rejected, reading, warnings } = await context.compute('ingest', {
      files,
      options: spec.options ?? {},
      limits: limitsOf(context.settings),
      earlier: earlier?.table,
      earlierReadings: earlier?.dataset.reading?.columns,
    });

    // Rows that a job made cannot be read again, and so neither can a dataset that holds some.
    const canReadAgain = !earlier || earlier.dataset.uploadIds.length > 0;
    const read = {
      reading: mergeReadings(earlier?.dataset.reading, reading),
      uploadIds: canReadAgain ? [...(earlier?.dataset.uploadIds ?? []), ...uploadIds] : [],
      rejected: [...(earlier?.rejected ?? []), ...(await context.outputs.storeParts(rejected))],
    };
    const parts = [...(earlier?.parts ?? []), ...(await context.outputs.storeParts(table.parts))];
    return {
      dataset: { name, columns: table.columns, parts, warnings, read },
      appendsTo: spec.append ? (earlier?.dataset.id ?? null) : undefined,
    };
  },

  async runPiece(spec, piece, context) {
    const stored = context.inputs.uploadedFiles(uploadIdsOf(spec, context.inputs));
    const [file] = await context.files.uploaded([stored[piece.origin.upload]]);
    return context.compute('ingestPiece', {
      file,
      piece,
      options: spec.options ?? {},
      limits: limitsOf(context.settings),
    });
  },
};

const uploadIdsOf = ({ upload, dataset }: IngestSpec, inputs: ResolvedInputs): string[] =>
  dataset === undefined ? [upload ?? ''] : inputs.dataset(dataset).uploadIds;

const limitsOf = (settings: Settings): ReadLimits => ({
  unpackedBytes: settings.ASSAY_MAX_UNPACKED_MB * MEBIBYTE,
  columns: settings.ASSAY_MAX_COLUMNS,
  lineBytes: settings.ASSAY_MAX_LINE_MB * MEBIBYTE,
});

function mergeReadings(earlier: Reading | null | undefined, later: Reading): Reading {
  if (!earlier) return later;
  const columns = new Map(earlier.columns.map((reading) => [reading.column, reading]));
  for (const reading of later.columns) {
    const before = columns.get(reading.column);
    const decimalMark = reading.decimalMark ?? before?.decimalMark ?? null;
    const dateFormat = reading.dateFormat ?? before?.dateFormat ?? null;
    columns.set(reading.column, { ...reading, decimalMark, dateFormat });
  }
  return {
    files: [...earlier.files, ...later.files],
    columns: [...columns.values()],
    rejectedRowCount: earlier.rejectedRowCount + later.rejectedRowCount,
  };
}
