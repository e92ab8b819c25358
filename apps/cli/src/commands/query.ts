import type { Command } from 'commander';
import { type AssayClient, AssayError, type JobSpec } from '#client';
import { UsageError } from '../exit-codes.js';
import { readText } from '../files.js';
import { enumWord, pairs, positiveNumber } from '../option-values.js';
import { clientCommand, Session } from '../session.js';
import { tableNamesIn } from '../sql-tables.js';
import { type RowsFlags, runForRows, withRowsFlags } from './rows-output.js';

interface QueryFlags extends RowsFlags {
  file?: string;
  engine?: NonNullable<JobSpec['query']>['engine'];
  table?: [alias: string, dataset: string][];
  param?: [name: string, value: string][];
}

const EXAMPLES = `
Examples:
  assay query 'SELECT Sex, avg(Survived) FROM titanic GROUP BY 1'
  assay query 'FROM t WHERE Embarked = $port' --table t=titanic@1 --param port=S -o rows.csv`;

export function addQueryCommand(program: Command): void {
  const command = clientCommand(program, 'query [sql]', 'run a SELECT, with datasets as its tables')
    .option('-f, --file <path>', 'read the SQL from a file; - is standard input')
    .option('-t, --table <alias=dataset>', 'give a dataset another name; repeatable', pairs)
    .option('-p, --param <name=text>', 'the text for $name; repeatable', pairs)
    .option('--engine <name>', 'duckdb, or spark for Spark SQL on the cluster', enumWord)
    .option('--limit <rows>', 'how many rows to show, up to 1,000', positiveNumber, 100)
    .addHelpText('after', EXAMPLES);
  withRowsFlags(command).action(async (given: string | undefined, flags: QueryFlags) => {
    if ((given === undefined) === (flags.file === undefined))
      throw new UsageError('Give either the SQL or --file.');
    const session = new Session(command);
    const sql = given ?? (await readText(flags.file ?? ''));
    const tables = (flags.table ?? []).map(([alias, dataset]) => ({ alias, dataset }));
    for (const name of tableNamesIn(sql)) {
      const isTaken = tables.some(({ alias }) => alias.toLowerCase() === name.toLowerCase());
      if (!isTaken && (await isDataset(session.client, name))) tables.push({ alias: name, dataset: name });
    }
    const parameters = flags.param?.map(([name, value]) => ({ name, value }));
    await runForRows(
      session,
      { query: { sql, tables, parameters, engine: flags.engine, saveAs: flags.saveAs } },
      flags,
    );
  });
}

function isDataset(client: AssayClient, ref: string): Promise<boolean> {
  return client.datasets.get(ref).then(Boolean, (error: unknown) => {
    if (error instanceof AssayError && error.code === 'NOT_FOUND') return false;
    throw error;
  });
}
