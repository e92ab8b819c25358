import type { Command } from 'commander';
import type { JobSpec } from '#client';
// Not from #contract, whose schemas would add a tenth of a second to the start of every command.
import { ALGORITHM_NAMES, ALL_PARAMS } from '../../../../libs/contract/src/models/algorithms/index.js';
import { columnNames, enumWord, number, pairs, repeated } from '../option-values.js';
import { clientCommand, type JobFlags, Session, withJobFlags } from '../session.js';

type TrainSpec = NonNullable<JobSpec['train']>;
type TrainFlags = JobFlags &
  Pick<TrainSpec, 'target' | 'name' | 'features' | 'exclude' | 'algorithm' | 'task' | 'metric' | 'maxRows'> &
  NonNullable<TrainSpec['validation']> & { param?: [string, string][]; timeBudget?: number };

const ALGORITHM_WORDS = ALGORITHM_NAMES.map((name) => name.toLowerCase().replaceAll('_', '-'));

const EXAMPLES = `
Examples:
  assay train titanic --target Survived --name survival
  assay train homes --target price --algorithm random-forest --param maxDepth=8 --folds 5

For steps, class weights and searches, write a spec and use \`assay run\`.`;

export function addTrainCommand(program: Command): void {
  const command = clientCommand(program, 'train <dataset>', 'train a model, and say how good it is')
    .option('-t, --target <column>', 'what to predict')
    .option('-n, --name <name>', 'keep it as the next version of this model')
    .option('-f, --features <names>', 'with commas between (default: every usable column)', repeated)
    .option('-x, --exclude <names>', 'columns that it must not use', repeated)
    .option(
      '-a, --algorithm <name>',
      `auto (the default), ${ALGORITHM_WORDS.slice(0, -1).join(', ')} or ${ALGORITHM_WORDS.at(-1)}`,
      enumWord,
    )
    .option('-p, --param <name=value>', 'a parameter of the algorithm; repeatable', pairs)
    .option('--task <task>', 'regression or classification, if the target allows both', enumWord)
    .option('--metric <name>', 'what auto goes by, such as rmse or area-under-roc', enumWord)
    .option('--time-budget <seconds>', 'for auto to compare candidates', number)
    .option('--test-fraction <share>', 'the rows held out (default: 0.2)', number)
    .option('--folds <count>', 'also cross-validate', number)
    .option('--max-rows <count>', 'train on a sample of at most so many', number)
    .option('--seed <number>', 'for the split and the algorithm (default: 0)', number)
    .addHelpText('after', EXAMPLES);
  withJobFlags(command).action(async (dataset: string, flags: TrainFlags) => {
    const session = new Session(command);
    const { target, name, algorithm, task, metric, maxRows, testFraction, folds, seed } = flags;
    const train: TrainSpec = {
      ...{ dataset, target, name, algorithm, task, metric, maxRows },
      features: await columnNames(session.client, dataset, flags.features),
      exclude: await columnNames(session.client, dataset, flags.exclude),
      params:
        flags.param &&
        Object.fromEntries(flags.param.map(([param, text]) => [param, paramValue(param, text)])),
      timeBudgetSeconds: flags.timeBudget,
      validation: { testFraction, folds, seed },
    };
    await session.runAndPrint({ train }, flags);
  });
}

/** Text that fits no kind is sent as it is, so that the service's error names the parameter. */
function paramValue(name: string, text: string): number | boolean | string {
  if (ALL_PARAMS[name]?.kind === 'enum') return enumWord(text);
  if (text === 'true' || text === 'false') return text === 'true';
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}
