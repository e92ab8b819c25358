import type { DuckDBValue } from '@duckdb/node-api';
import type { Column, TableResult } from '#contract';
import { PREVIEW_ROWS, withStarts } from '#manifest';
import type { Relation, SparkSession } from '#spark';
import type { RemoteEngine, UserExpression } from '../engine/engine.js';
import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import { identifier } from '../sql/quoting.js';
import { columnList, type LocalTable, POSITION, tableOfParts } from '../storage/local-table.js';
import { previewOf } from '../transfer/read-rows.js';
import { asStored } from './column-types.js';
import { sparkName } from './dialect/terms.js';
import { translate } from './dialect/translate.js';
import { describeExpression } from './expressions.js';
import { createTableView, createView, project, readFiles, sqlRelation } from './table-view.js';
import { toValue } from './values.js';

// Views have names that no query's alias is likely to have.
const VIEW_PREFIX = '__assay_';
const FILES_VIEW = `${VIEW_PREFIX}files`;

/**
 * Runs Assay's SQL on a cluster. The cluster writes tables directly to folders under `root`, and returns only small
 * results.
 */
export class SparkEngine implements RemoteEngine {
  private count = 0;

  constructor(
    readonly session: Session,
    readonly spark: SparkSession,
    private readonly root: string,
  ) {}

  /** The same table, in a form that SQL for this engine can name. */
  async attach(table: LocalTable): Promise<LocalTable> {
    const view = `${VIEW_PREFIX}${this.count++}`;
    await createTableView(this.spark, view, table);
    return { ...table, view };
  }

  async rows<Row extends DuckDBValue[]>(select: string, onProgress?: Progress): Promise<Row[]> {
    const { fields, rows } = await this.spark.collect(await this.relationOf(select), onProgress);
    return rows.map((row) => row.map((value, at) => toValue(value, fields[at].type)) as Row);
  }

  /** In files, not in Spark's cache, where it would outlive a job that is killed. */
  async materialize(name: string, ...selects: string[]): Promise<void> {
    const folder = await this.save(await this.relationOf(selects.join(' UNION ALL ')));
    await createView(this.spark, sparkName(name), readFiles([folder]));
  }

  /** Nothing to do: the files are deleted when the job's attempt ends. */
  drop(): Promise<void> {
    return Promise.resolve();
  }

  async write(select: string, columns: Column[], onProgress?: Progress): Promise<LocalTable> {
    const values = columns.map(
      (column) => `${asStored(sparkName(column.name), column)} AS ${sparkName(column.name)}`,
    );
    const query = `SELECT ${values.join(', ')} FROM (${await translate(this.session, select)})`;
    return this.store(sqlRelation(query), columns, onProgress);
  }

  /** Spark numbers its files in the order of the rows. */
  async store(input: Relation, columns: Column[], onProgress?: Progress): Promise<LocalTable> {
    const folder = await this.save(input, onProgress);
    // No column is read, so the schema can be one column that the files lack.
    const files = readFiles([folder], [{ name: POSITION, type: { name: 'int' } }]);
    await createView(this.spark, FILES_VIEW, project(files, ['_metadata.file_name AS name']));
    const counts = await this.rows<[string, bigint]>(
      `SELECT name, count(*) FROM ${FILES_VIEW} GROUP BY name`,
    );
    const parts = counts
      .sort(([one], [other]) => one.localeCompare(other, 'en', { numeric: true }))
      .map(([name, rowCount]) => ({ path: `${folder}/${name}`, rowCount: Number(rowCount) }));
    // A dataset has at least one file, and Spark writes a file even for no rows.
    if (parts.length === 0) parts.push({ path: (await this.spark.filesOf(files))[0], rowCount: 0 });
    return this.attach(tableOfParts(columns, parts));
  }

  expression(text: string, columns: readonly Column[]): Promise<UserExpression> {
    return describeExpression(this.spark, text, columns);
  }

  async preview(table: LocalTable): Promise<TableResult> {
    const ranges = withStarts(table.ranges).flatMap(([range, start]) =>
      start < PREVIEW_ROWS ? [range] : [],
    );
    const head = ranges.length === table.ranges.length ? table : await this.attach({ ...table, ranges });
    const position = identifier(POSITION);
    const select = `SELECT ${columnList(table.columns)} FROM ${head.view} WHERE ${position} <= ${PREVIEW_ROWS} ORDER BY ${position} LIMIT ${PREVIEW_ROWS}`;
    return previewOf(table, await this.rows(select));
  }

  private async relationOf(select: string): Promise<Relation> {
    return sqlRelation(await translate(this.session, select));
  }

  private async save(input: Relation, onProgress?: Progress): Promise<string> {
    const path = `${this.root}${this.count++}`;
    await this.spark.runCommand({ write: { input, format: 'parquet', path } }, onProgress);
    return path;
  }
}
