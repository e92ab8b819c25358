import type { ReadOutcome, ReadPiece } from '#compute';
import type { IngestSpec, Reading } from '#contract';
import { columnFacts, rowCountOf } from '#manifest';
import type { ResolvedInputs } from '../inputs/resolved-inputs.js';
import type { LocalFile } from '../inputs/step-work.js';
import type { EarlierVersion, JobContext, JobHandler } from './job-handler.js';
import { keepAsWritten } from './original-text.js';
import { limitsOf } from './read-limits.js';
import { withoutReplacedRows } from './replace-rows.js';

const MAX_NOTES = 10;

export const ingestHandler: JobHandler<'ingest', ReadPiece> = {
  key: 'ingest',

  async run(spec, context) {
    const reread = spec.dataset === undefined ? undefined : context.inputs.dataset(spec.dataset);
    const name = spec.name ?? reread?.name ?? undefined;
    const uploadIds = uploadIdsOf(spec, context.inputs);
    const files = await context.files.uploaded(context.inputs.uploadedFiles(uploadIds));
    const earlier = spec.append && name ? await context.newestVersion(name) : undefined;
    const { columns, parts, rejected, reading, warnings } = await read(files, spec, earlier, context);

    const widened = earlier && (await keepAsWritten(earlier, columns, context));
    const before = widened?.table ?? earlier?.table;
    const left = spec.key && (await withoutReplacedRows(before, { columns, parts }, spec.key, context));
    const replacedRowCount = before && left && rowCountOf(before) - rowCountOf(left);
    const changed = left ?? widened?.table;
    const ranges = await context.outputs.storeParts(parts);
    return {
      dataset: {
        name,
        columns,
        ranges: [...(changed?.ranges ?? []), ...ranges],
        extendsEarlier: !changed,
        warnings: [...warnings, ...(widened?.warnings ?? [])],
        read: {
          reading: mergeReadings(earlier?.dataset.reading, { ...reading, replacedRowCount }),
          ingest: {
            uploadIds,
            options: spec.options ?? {},
            rowCount: rowCountOf({ ranges }),
            replacedRowCount,
          },
          rejected: await context.outputs.storeParts(rejected),
        },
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

/**
 * The earlier rows are fetched only if their stats cannot decide a type, as when integers meet fractions. It tries again
 * itself, since repeating the whole handler would fetch the upload again.
 */
async function read(
  files: LocalFile[],
  { options = {} }: IngestSpec,
  earlier: EarlierVersion | undefined,
  context: JobContext,
): Promise<ReadOutcome> {
  const known = earlier ? columnFacts(earlier.table) : [];
  const undecided = known.filter(({ isEmpty }) => isEmpty === undefined).map(({ name }) => name);
  for (const columns of [undecided, undefined]) {
    const outcome = await context.compute('ingest', {
      files,
      options,
      limits: limitsOf(context.settings),
      earlier: earlier && {
        ...(await context.files.fetch(earlier.table, { columns, readsPiecemeal: true })),
        known,
      },
      earlierReadings: earlier?.dataset.reading?.columns,
    });
    if (outcome) return outcome;
  }
  throw new Error('An append read a column that was not fetched, though all were.');
}

const uploadIdsOf = ({ upload, dataset }: IngestSpec, inputs: ResolvedInputs): string[] =>
  dataset === undefined ? [upload ?? ''] : inputs.dataset(dataset).uploadIds;

/** All but the files, which the dataset's history has. */
function mergeReadings(earlier: Reading | null | undefined, later: Reading): Reading {
  const columns = new Map(earlier?.columns.map((reading) => [reading.column, reading]));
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
    files: later.files,
    columns: [...columns.values()],
    rejectedRowCount: (earlier?.rejectedRowCount ?? 0) + later.rejectedRowCount,
    replacedRowCount: (earlier?.replacedRowCount ?? 0) + (later.replacedRowCount ?? 0) || undefined,
  };
}
