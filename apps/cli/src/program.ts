import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { addAnalysisCommands } from './commands/analysis.js';
import { addCatalogCommands } from './commands/catalog.js';
import { addExportCommand } from './commands/export.js';
import { addJobsCommand } from './commands/jobs.js';
import { addKeysCommand } from './commands/keys.js';
import { addPredictCommand } from './commands/predict.js';
import { addQueryCommand } from './commands/query.js';
import { addRunCommand } from './commands/run.js';
import { addSchedulesCommand } from './commands/schedules.js';
import { addServiceCommands } from './commands/service.js';
import { addTrainCommand } from './commands/train.js';
import { addUploadCommand } from './commands/upload.js';
import { EXIT_CODES_HELP } from './exit-codes.js';

const MANIFEST = new URL('../../../../package.json', import.meta.url);

const FIRST_STEPS = `
First steps:
  assay serve                    in one terminal; the first start prints a key
  export ASSAY_KEY=…             in another
  assay upload titanic.csv
  assay train titanic --target Survived --name survival
  assay predict survival titanic -o predictions.csv
`;

export function buildProgram(): Command {
  const { version } = JSON.parse(readFileSync(MANIFEST, 'utf8')) as { version: string };
  const program = new Command('assay')
    .description('Describe, clean and query tables, find their outliers, and train models on them.')
    .version(version)
    .showHelpAfterError('Add --help to see what it takes.')
    .exitOverride()
    .addHelpText('after', FIRST_STEPS + EXIT_CODES_HELP);
  addServiceCommands(program.commandsGroup('The service:'));
  program.commandsGroup('Work:');
  for (const add of [
    addUploadCommand,
    addAnalysisCommands,
    addQueryCommand,
    addTrainCommand,
    addPredictCommand,
    addRunCommand,
    addExportCommand,
  ])
    add(program);
  program.commandsGroup('Records:');
  for (const add of [addCatalogCommands, addJobsCommand, addSchedulesCommand, addKeysCommand]) add(program);
  return program;
}
