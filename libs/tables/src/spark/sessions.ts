import { AssayError } from '#contract';
import { SparkSession, type SparkTarget } from '#spark';

/** The settings that Assay depends on to read results and to quote users' text. */
const BASE_SETTINGS = {
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.caseSensitive': 'false',
  // Otherwise "${env:NAME}" in a column's name or in a value would be replaced.
  'spark.sql.variable.substitute': 'false',
  'spark.sql.parser.escapedStringLiterals': 'false',
  'spark.sql.parser.quotedRegexColumnNames': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.parquet.outputTimestampType': 'TIMESTAMP_MICROS',
  'spark.sql.parquet.inferTimestampNTZ.enabled': 'true',
  'spark.sql.parquet.writeLegacyFormat': 'false',
  'spark.sql.parquet.datetimeRebaseModeInRead': 'CORRECTED',
  'spark.sql.parquet.datetimeRebaseModeInWrite': 'CORRECTED',
  'spark.sql.parquet.compression.codec': 'snappy',
  'spark.connect.progress.reportInterval': '1s',
};

/** Assay's own SQL must fail where it would otherwise lose digits. A query keeps the cluster's choice. */
export const STRICT = {
  'spark.sql.ansi.enabled': 'true',
  'spark.sql.legacy.timeParserPolicy': 'CORRECTED',
  // Spark 4 would otherwise round two decimals to the smaller scale in order to compare them.
  'spark.sql.legacy.decimal.retainFractionDigitsOnTruncate': 'true',
};

const CHECK_TIMEOUT_MS = 3000;
const RELEASE_TIMEOUT_MS = 5000;

/** The caller releases the session, since this process may be killed first. */
export async function withSpark<T>(
  target: SparkTarget,
  settings: Record<string, string>,
  work: (spark: SparkSession) => Promise<T>,
): Promise<T> {
  for (const sessionId of target.earlierSessionIds ?? []) await releaseSession({ ...target, sessionId });
  const spark = new SparkSession(target);
  try {
    await spark.configure({ ...BASE_SETTINGS, ...settings });
    return await work(spark);
  } finally {
    spark.close();
  }
}

/**
 * Runs a check with a session that is opened only on demand. A cluster failure is ignored here: the job will hit it and
 * retry.
 */
export async function checkWithSpark(
  target: SparkTarget,
  settings: Record<string, string>,
  check: (open: () => Promise<SparkSession>) => Promise<unknown>,
): Promise<void> {
  const spark = new SparkSession(target);
  let opened: Promise<void> | undefined;
  try {
    await check(async () => {
      await (opened ??= spark.configure({ ...BASE_SETTINGS, ...settings }, CHECK_TIMEOUT_MS));
      return spark;
    });
  } catch (error) {
    if (!(error instanceof AssayError && error.code.startsWith('SPARK_'))) throw error;
  } finally {
    await opened?.then(() => spark.release(CHECK_TIMEOUT_MS)).catch(() => undefined);
    spark.close();
  }
}

export async function releaseSession(target: SparkTarget): Promise<void> {
  const spark = new SparkSession(target);
  await spark.release(RELEASE_TIMEOUT_MS).finally(() => spark.close());
}
