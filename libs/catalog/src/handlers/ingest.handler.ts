import type { ReadPiece } from '#compute';
import type { IngestSpec, Reading } from '#contract';
import type { ResolvedInputs } from '../inputs/resolved-inputs.js';
import type { JobHandler } from './job-handler.js';
import { keepAsWritten } from './original-text.js';
import { limitsOf } from './read-limits.js';

const MAX_NOTES = 10;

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
      ingests: [
        ...(earlier?.ingests ?? []),
        { uploadIds, options: spec.options ?? {}, partCount: table.parts.length },
      ],
    };
    const kept = earlier && (await keepAsWritten(earlier, table.columns, context));
    const parts = [...(kept?.parts ?? []), ...(await context.outputs.storeParts(table.parts))];
    return {
      dataset: {
        name,
        columns: table.columns,
        parts,
        warnings: [...warnings, ...(kept?.warnings ?? [])],
        read,
      },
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

function mergeReadings(earlier: Reading | null | undefined, later: Reading): Reading {
  if (!earlier) return later;
  const columns = new Map(earlier.columns.map((reading) => [reading.column, reading]));
  for (const reading of later.columns) {
    const before = columns.get(reading.column);
    const decimalMark = reading.decimalMark ?? before?.decimalMark ?? null;
    const dateFormat = reading.dateFormat ?? before?.dateFormat ?? null;
    const nullWords = [...new Set([...(before?.nullWords ?? []), ...reading.nullWords])];
    // Some notes quote a value, so a daily append could add one for ever.
    const notes = [...new Set([...(before?.notes ?? []), ...reading.notes])].slice(0, MAX_NOTES);
    columns.set(reading.column, { ...reading, decimalMark, dateFormat, nullWords, notes });
  }
  return {
    files: [...earlier.files, ...later.files],
    columns: [...columns.values()],
    rejectedRowCount: earlier.rejectedRowCount + later.rejectedRowCount,
  };
}
