import type { Command } from 'commander';
import type { JobSpec } from '#client';
import { columnNames, enumWord, number, pairs, repeated } from '../option-values.js';
import { clientCommand, type JobFlags, Session, withJobFlags } from '../session.js';

type TrainSpec = NonNullable<JobSpec['train']>;
type TrainFlags = JobFlags &
  Pick<TrainSpec, 'target' | 'name' | 'features' | 'exclude' | 'algorithm' | 'task' | 'metric' | 'maxRows'> &
  NonNullable<TrainSpec['validation']> & { param?: [string, string][]; timeBudget?: number };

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
      'auto (the default), linear-regression, logistic-regression, decision-tree, random-forest, gradient-boosting, kmeans, pca or isolation-forest',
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
        flags.param && Object.fromEntries(flags.param.map(([param, text]) => [param, paramValue(text)])),
      timeBudgetSeconds: flags.timeBudget,
      validation: { testFraction, folds, seed },
    };
    await session.runAndPrint({ train }, flags);
  });
}

/** Other text goes on as it is, for the service to refuse by name. */
function paramValue(text: string): number | boolean | string {
  if (text === 'true' || text === 'false') return text === 'true';
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}
