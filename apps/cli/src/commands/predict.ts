import { type Command, InvalidArgumentError } from 'commander';
import type { Row } from '#client';
import { UsageError } from '../exit-codes.js';
import { pairs } from '../option-values.js';
import { describePredictions } from '../output/models.js';
import { clientCommand, Session } from '../session.js';
import { type RowsFlags, runForRows, withRowsFlags } from './rows-output.js';

interface PredictFlags extends RowsFlags {
  set?: [column: string, value: string][];
  row?: Row[];
  explain?: boolean;
}

const EXAMPLES = `
Examples:
  assay predict survival titanic-test -o predictions.csv
  assay predict survival --set Sex=female --set Age=29 --set Pclass=1 --explain`;

export function addPredictCommand(program: Command): void {
  const command = clientCommand(
    program,
    'predict <model> [dataset]',
    'predict for a dataset, or for rows given here',
  )
    .option('-s, --set <column=value>', 'a value of one row; nothing after = is missing; repeatable', pairs)
    .option('--row <json>', 'a whole row, as a JSON object; repeatable', jsonRows)
    .option('--explain', 'add what each feature contributed')
    .addHelpText('after', EXAMPLES);
  withRowsFlags(command).action(async (model: string, dataset: string | undefined, flags: PredictFlags) => {
    const { set, explain, saveAs } = flags;
    const rows = [
      ...(flags.row ?? []),
      ...(set ? [Object.fromEntries(set.map(([column, value]) => [column, value || null]))] : []),
    ];
    if ((dataset === undefined) === (rows.length === 0))
      throw new UsageError('Give either a dataset, or rows with --set or --row.');
    const session = new Session(command);
    if (dataset !== undefined)
      return runForRows(session, { predict: { model, dataset, explain, saveAs } }, flags);
    if (saveAs ?? flags.output)
      throw new UsageError('--save-as and --output are for a dataset’s predictions.');
    const predictions = await session.client.models.predict(model, rows, { explain });
    session.print(predictions, () => describePredictions(predictions));
  });
}

function jsonRows(text: string, earlier: Row[] = []): Row[] {
  try {
    return [...earlier, JSON.parse(text) as Row];
  } catch {
    throw new InvalidArgumentError('Give a JSON object, such as {"Age": 29}.');
  }
}
