import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Job, ReadOptions, UploadOptions } from '#client';
import { UsageError } from '../exit-codes.js';
import { openUpload, STANDARD_STREAM } from '../files.js';
import { enumWord, number, pairs, repeated } from '../option-values.js';
import { describeJob } from '../output/jobs.js';
import { clientCommand, type JobFlags, Session, submitOptions, withJobFlags } from '../session.js';

type UploadFlags = JobFlags &
  Omit<ReadOptions, 'nullWords' | 'columnTypes'> & {
    name?: string;
    append?: boolean;
    keyColumn?: string[];
    nullWord?: string[];
    type?: [string, string][];
  };

const READ_OPTION_FLAGS = [
  'encoding',
  'delimiter',
  'quote',
  'columnWidths',
  'sheet',
  'fillMergedCells',
  'entries',
  'recordPath',
  'headerRow',
  'dataRow',
  'skipFooter',
  'padShortRows',
  'trim',
  'unescapeFormulas',
  'decimalMark',
  'dateFormat',
  'strict',
] as const;

const megabytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(1);

export function addUploadCommand(program: Command): void {
  const command = clientCommand(
    program,
    'upload <files...>',
    'make a dataset of CSV, JSON, Parquet, Arrow or spreadsheet files',
  )
    .option('-n, --name <name>', 'the dataset (default: the file’s name, if there is one file)')
    .option('--append', 'add the rows to the name’s newest version')
    .option(
      '--key-column <name>',
      'with --append: replace the rows that have a new row’s key; repeatable',
      repeated,
    )
    .optionsGroup('To correct what is detected:')
    .option('--encoding <name>', 'such as utf-8 or windows-1252')
    .option('--delimiter <text>', 'such as ";" or tab; none for one column')
    .option('--column-widths <numbers>', 'for a file of fixed width, such as 16,10,5', (text) =>
      text.split(',').map(number),
    )
    .option('--quote <mark>', `", ' or none`)
    .option('--sheet <name>', 'a workbook’s sheet, by name or number')
    .option('--fill-merged-cells', 'give a merged cell’s value to all the cells that it covers')
    .option('--no-fill-merged-cells', 'give it to the first one only')
    .option('--entries <pattern>', 'the files of an archive to read, such as "data/*.csv"')
    .option('--record-path <path>', 'where the records are in JSON, such as data.items')
    .option('--header-row <line>', 'the line with the column names; 0 for none', number)
    .option('--data-row <line>', 'the line of the first row', number)
    .option('--skip-footer <rows>', 'rows to leave out at the end', number)
    .option('--pad-short-rows', 'fill up rows with too few fields')
    .option('--no-pad-short-rows', 'reject such rows')
    .option('--trim', 'remove spaces around text')
    .option('--unescape-formulas', `remove the guards in '+44 and ="007"`)
    .option('--no-unescape-formulas', 'keep them')
    .option('--decimal-mark <mark>', '"." or ","')
    .option('--null-word <text>', 'what means missing; repeatable', repeated)
    .option('--date-format <format>', 'DMY, MDY, YMD or a pattern')
    .option('--type <column=type>', 'such as zip=STRING; repeatable', pairs)
    .option('--strict', 'fail on a malformed row, instead of rejecting that row alone')
    .addHelpText(
      'after',
      '\nExamples:\n  assay upload titanic.csv\n  assay upload deaths/*.csv --name deaths\n  some-program | assay upload - --name events --append',
    );
  withJobFlags(command, false).action(async (paths: string[], flags: UploadFlags) => {
    const session = new Session(command);
    const columnTypes = flags.type?.map(([column, type]) => ({ column, type: enumWord(type) }));
    const options = {
      ...Object.fromEntries(READ_OPTION_FLAGS.map((name) => [name, flags[name]])),
      nullWords: flags.nullWord,
      columnTypes,
    } as ReadOptions;
    const upload = {
      ...submitOptions(flags),
      name: flags.name ?? nameOf(paths),
      append: flags.append,
      key: flags.keyColumn,
      options,
    };
    const job = await session.follow(await startUpload(session, paths, upload), flags);
    if (job) session.print(job, () => describeJob(job));
  });
}

export async function startUpload(
  { client, bar }: Session,
  paths: readonly string[],
  upload: UploadOptions,
): Promise<Job> {
  const files = await Promise.all(paths.map(openUpload));
  const onProgress = (sent: number, total: number): void =>
    bar.show('upload', sent / total, `${megabytes(sent)}${total > 0 ? ` of ${megabytes(total)}` : ''} MB`);
  return client.datasets.startUpload(files, { ...upload, onProgress }).finally(() => bar.clear());
}

function nameOf(paths: readonly string[]): string {
  if (paths.length > 1 || paths[0] === STANDARD_STREAM) throw new UsageError('Name the dataset with --name.');
  return basename(paths[0]).replace(/(\.[a-z]\w{1,6})?(\.gz|\.zip)?$/i, '');
}
