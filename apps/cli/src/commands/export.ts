import { type Command, Option } from 'commander';
import type { ExportQuery } from '#client';
import { UsageError } from '../exit-codes.js';
import { formatOf, saveBody, STANDARD_STREAM } from '../files.js';
import { printable } from '../output/text.js';
import { clientCommand, Session } from '../session.js';

interface ExportFlags {
  output: string;
  format?: ExportQuery['format'] | 'onnx';
  formulaSafe: boolean;
}

export function addExportCommand(program: Command): void {
  const command = clientCommand(program, 'export <name>', 'download a dataset, or a model as ONNX')
    .option('-o, --output <file>', 'where to write it; - is standard output', STANDARD_STREAM)
    .addOption(
      new Option('--format <format>', 'default: by the file’s ending, or csv').choices([
        'csv',
        'jsonl',
        'parquet',
        'xlsx',
        'arrow',
        'onnx',
      ]),
    )
    .option('--no-formula-safe', 'in CSV, do not guard text that a spreadsheet would run')
    .addHelpText(
      'after',
      '\nExamples:\n  assay export titanic@2 -o titanic.parquet\n  assay export survival -o survival.onnx',
    );
  command.action(async (ref: string, { output, formulaSafe, ...flags }: ExportFlags) => {
    const format = flags.format ?? (/\.onnx$/i.test(output) ? 'onnx' : formatOf(output));
    const isPrinted = output === STANDARD_STREAM;
    if (isPrinted && process.stdout.isTTY && format !== 'csv' && format !== 'jsonl')
      throw new UsageError(`${format} is not text. Name a file with --output.`);
    const session = new Session(command);
    const { models, datasets } = session.client;
    await saveBody(
      await (format === 'onnx' ? models.export(ref) : datasets.export(ref, { format, formulaSafe })),
      output,
    );
    if (!isPrinted) session.print({ path: output, format }, () => `Wrote ${printable(output)}`);
  });
}
