import type { Reading } from '#contract';
import { MEBIBYTE } from '#platform';
import type { JobHandler } from './job-handler.js';

export const ingestHandler: JobHandler<'ingest'> = {
  key: 'ingest',
  async run(spec, context) {
    const again = spec.dataset === undefined ? undefined : await context.dataset(spec.dataset);
    const name = spec.name ?? again?.name ?? undefined;
    const uploadIds = again?.uploadIds ?? [spec.upload ?? ''];
    const files = [];
    for (const id of uploadIds) files.push(...(await context.uploadedFiles(id)));
    const earlier = spec.append && name ? await context.newestVersion(name) : undefined;

    const { ASSAY_MAX_UNPACKED_MB, ASSAY_MAX_COLUMNS, ASSAY_MAX_LINE_MB } = context.settings;
    const limits = {
      unpackedBytes: ASSAY_MAX_UNPACKED_MB * MEBIBYTE,
      columns: ASSAY_MAX_COLUMNS,
      lineBytes: ASSAY_MAX_LINE_MB * MEBIBYTE,
    };
    const { table, rejected, reading, warnings } = await context.compute('ingest', {
      files,
      options: spec.options ?? {},
      limits,
      earlier: earlier?.table,
      earlierReadings: earlier?.dataset.reading?.columns,
    });

    // Rows that a job made cannot be read again, and so neither can a dataset that holds some.
    const canReadAgain = !earlier || earlier.dataset.uploadIds.length > 0;
    const read = {
      reading: joinReadings(earlier?.dataset.reading, reading),
      uploadIds: canReadAgain ? [...(earlier?.dataset.uploadIds ?? []), ...uploadIds] : [],
      rejected: [...(earlier?.rejected ?? []), ...(await context.storeParts(rejected))],
    };
    const parts = [...(earlier?.parts ?? []), ...(await context.storeParts(table.parts))];
    return {
      dataset: { name, columns: table.columns, parts, warnings, read },
      appendsTo: spec.append ? (earlier?.dataset.id ?? null) : undefined,
    };
  },
};

function joinReadings(earlier: Reading | null | undefined, later: Reading): Reading {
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
