import type { Command } from 'commander';
import { AssayError, type JobSpec } from '#client';
import { columnNames, enumWord, number, repeated } from '../option-values.js';
import { describeProfile } from '../output/tables.js';
import { clientCommand, Session } from '../session.js';
import { type RowsFlags, runForRows, withRowsFlags } from './rows-output.js';

type OutliersSpec = NonNullable<JobSpec['outliers']>;
type OutliersFlags = RowsFlags & Omit<OutliersSpec, 'dataset' | 'action'> & { remove?: boolean };

export function addAnalysisCommands(program: Command): void {
  const profile = clientCommand(
    program,
    'profile <dataset>',
    'describe each column, and say what looks wrong',
  );
  profile.action(async (dataset: string) => {
    const session = new Session(profile);
    const { client } = session;
    const found = await client.datasets.profile(dataset).catch(async (error: unknown) => {
      // Only named datasets are profiled automatically.
      if (!(error instanceof AssayError) || error.code !== 'NOT_FOUND') throw error;
      await session.run({ profile: { dataset } }, { wait: true });
      return client.datasets.profile(dataset);
    });
    session.print(found, () => describeProfile(found));
  });

  const outliers = clientCommand(program, 'outliers <dataset>', 'flag or remove unusual rows')
    .option('-m, --method <method>', 'iqr, z-score, dbscan or isolation-forest', enumWord, 'IQR')
    .option('-c, --columns <names>', 'with commas between (default: the numeric ones)', repeated)
    .option('--remove', 'leave the outliers out, instead of flagging them')
    .option('--multiplier <number>', 'iqr: interquartile ranges from a quartile to its fence', number)
    .option('--threshold <number>', 'z-score: standard deviations from the mean', number)
    .option('--eps <number>', 'dbscan: the radius of a neighbourhood', number)
    .option('--min-points <count>', 'dbscan: the neighbours that make a core row', number)
    .option('--contamination <share>', 'isolation-forest: the fraction of rows to flag', number)
    .option('--seed <number>', 'for isolation-forest, and for the eps that dbscan suggests', number)
    .addHelpText('after', '\nExample:\n  assay outliers titanic --columns Age,Fare --remove --save-as calm');
  withRowsFlags(outliers).action(async (dataset: string, flags: OutliersFlags) => {
    const session = new Session(outliers);
    const { method, multiplier, threshold, eps, minPoints, contamination, seed, saveAs } = flags;
    const spec: OutliersSpec = {
      ...{ dataset, method, multiplier, threshold, eps, minPoints, contamination, seed, saveAs },
      columns: await columnNames(session.client, dataset, flags.columns),
      action: flags.remove ? 'REMOVE' : 'FLAG',
    };
    await runForRows(session, { outliers: spec }, flags);
  });
}
