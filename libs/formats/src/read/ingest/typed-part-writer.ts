import type { Column, ColumnReading, ChildJobs } from '#contract';
import { rm } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import {
  explainResourceError,
  identifier,
  type LocalPart,
  type Progress,
  scan,
  type Session,
  tableOfParts,
  writeProjection,
} from '#tables';
import { canConvert, type Conversion, conversionSql, TYPE_MISMATCH } from './conversion.js';
import { type InputColumn, InputFile, type ParsedFile, type ReadSettings } from './input-file.js';
import { type ColumnPlan, keyOf, planColumns } from './plan-columns.js';
import { type ReadPiece, restoreParsedFile } from './read-piece.js';
import type { PlainFile } from '../common/source.js';
import {
  earlierColumnStats,
  Extents,
  scanTypedColumns,
  type TypedColumnStats,
} from './typed-column-stats.js';
import type { EarlierTable } from './earlier-table.js';
import { writtenTextSql } from './written-text.js';

/**
 * Writes each file as a part, with column types that suit all the files. A large file's types are inferred
 * from a sample, and each value is validated during the write. Only if one does not fit is the file scanned
 * in full and written again, so a clean file is read once.
 */
export class TypedPartWriter {
  readonly files: InputFile[] = [];
  plans = new Map<string, ColumnPlan>();
  private readonly written: ({ file: InputFile; conversion: Conversion; part: LocalPart } | undefined)[] = [];
  private readonly typedStats = {
    earlier: [] as TypedColumnStats[],
    inFiles: new Map<InputColumn, TypedColumnStats>(),
    extents: new Extents(),
  };
  private textWanted: readonly string[] = [];

  constructor(
    private readonly session: Session,
    private readonly settings: ReadSettings,
    private readonly onProgress: Progress,
    private readonly childJobs: ChildJobs,
  ) {}

  get table(): { columns: Column[]; parts: LocalPart[] } {
    const columns = [...this.plans.values()].filter((plan) => !plan.isDropped).map((plan) => plan.column);
    return { columns, parts: this.written.flatMap((done) => done?.part ?? []) };
  }

  async writeAll(
    plainFiles: readonly PlainFile[],
    earlier: EarlierTable | undefined,
    earlierReadings: readonly ColumnReading[],
  ): Promise<void> {
    const slow: PlainFile[] = [];
    for (const file of plainFiles.length > 1 ? plainFiles : [])
      if (await InputFile.needsRowByRowParse(this.session, file, this.settings)) slow.push(file);
    this.childJobs.submit(slow.map(({ origin }): ReadPiece => ({ origin })));
    for (const [index, file] of plainFiles.entries()) {
      const childResult = await this.childJobs.collect<ParsedFile>(slow.indexOf(file));
      this.files[index] = await InputFile.open(
        this.session,
        file,
        this.settings,
        true,
        childResult && restoreParsedFile(childResult),
      );
      await this.tryQuery(index, () => this.files[index].sample());
    }
    await this.collectTypedStats(earlier);
    this.textWanted = earlier?.textWanted ?? [];
    do this.plans = planColumns(this.files, this.typedStats, this.settings.options, earlierReadings);
    while ((await this.typedStats.extents.measureWanted(this.session)) || !(await this.writeStaleFiles()));
  }

  /** Returns false if it found values that may change a type, so that the columns must be planned again. */
  private async writeStaleFiles(): Promise<boolean> {
    const unready = [...this.files.keys()].filter((index) => !canConvert(this.files[index], this.plans));
    for (const index of unready) await this.scanFile(index);
    if (unready.length > 0) return false;
    const stale = this.files
      .map((file, index) => ({ file, index, conversion: this.conversionOf(file) }))
      .filter(({ file, index, conversion }) => {
        const done = this.written[index];
        return done?.file !== file || !isDeepStrictEqual(done.conversion, conversion);
      });
    const submitted = stale.filter(({ file }) => file.isDirectRead);
    this.childJobs.submit(
      submitted.map(({ file, conversion }): ReadPiece => ({ origin: file.context.file.origin, conversion })),
    );
    let isFinal = true;
    for (const work of stale) {
      const { index, conversion } = work;
      if (!(await this.tryQuery(index, () => this.write(index, conversion, submitted.indexOf(work)))))
        return false;
      if (await this.scanEmptyColumns(index)) isFinal = false;
    }
    return isFinal;
  }

  private conversionOf(file: InputFile): Conversion {
    const { values, where } = conversionSql(file, this.plans);
    return { values: [...values, ...writtenTextSql(file, this.textWanted)], where };
  }

  private async write(index: number, conversion: Conversion, pieceIndex: number): Promise<void> {
    const stale = this.written[index];
    this.written[index] = undefined;
    if (stale) await rm(stale.part.path);
    const sizes = this.files.map((file) => file.bytes);
    const total = (some: number[]): number => some.reduce((sum, size) => sum + size, 0);
    const report: Progress = (fraction) =>
      this.onProgress((total(sizes.slice(0, index)) + fraction * sizes[index]) / total(sizes));
    const file = this.files[index];
    const childResult = await this.childJobs.collect<number>(pieceIndex);
    const from = `${file.source.relation} WHERE ${conversion.where}`;
    const part = childResult
      ? { path: childResult.paths[0], rowCount: childResult.value }
      : await writeProjection(this.session, { values: conversion.values, from }, report);
    this.written[index] = { file, conversion, part };
  }

  /**
   * Columns that were empty in the sample were written as text. Scanning them in the part is cheaper than in
   * the file.
   */
  private async scanEmptyColumns(index: number): Promise<boolean> {
    const file = this.files[index];
    const plan = (column: InputColumn): ColumnPlan => this.plans.get(keyOf(column)) as ColumnPlan;
    const empty = file.columns.filter((column) => {
      const { isEmpty, isDropped, column: target } = plan(column);
      return !column.isScanned && isEmpty && !isDropped && target.type === 'STRING';
    });
    const part = this.written[index]?.part;
    if (empty.length === 0 || !part) return false;
    const relation = scan(
      tableOfParts(
        empty.map((column) => plan(column).column),
        [part],
      ),
    );
    await file.scanColumns(empty, relation, (column) => identifier(plan(column).column.name));
    return true;
  }

  private async scanFile(index: number): Promise<void> {
    const work = (): Promise<void> => this.files[index].scanColumns(this.files[index].columns);
    if (!(await this.tryQuery(index, work))) await work();
  }

  /**
   * Runs a query on a file, and returns false if it must be retried. After a value of an unexpected type, the
   * file is scanned in full. After a malformed row in a direct read, it is parsed row by row.
   */
  private async tryQuery(index: number, query: () => Promise<void>): Promise<boolean> {
    const file = this.files[index];
    try {
      await query();
      return true;
    } catch (error) {
      const isMismatch =
        (error as Error).message.endsWith(TYPE_MISMATCH) && file.columns.some((column) => !column.isScanned);
      if (isMismatch) await this.scanFile(index);
      else if (file.source.isUnchecked && !explainResourceError(error, this.session.options)) {
        this.files[index] = await InputFile.open(this.session, file.context.file, this.settings, false);
        await this.files[index].sample();
      } else throw error;
      return false;
    }
  }

  private async collectTypedStats(earlier: EarlierTable | undefined): Promise<void> {
    const { session, files, typedStats } = this;
    if (earlier) typedStats.earlier = await earlierColumnStats(session, earlier);
    for (const { columns, source } of files) {
      const typed = columns.filter((column) => column.type);
      const wanted = typed.map(({ name, type, sql }) => ({
        column: { type: 'STRING', ...type, name } as const,
        sql,
      }));
      // A single file has no columns to be unified with, so its values need no scan.
      const isAlone = files.length === 1 && !earlier;
      const stats = isAlone
        ? wanted.map((one) => ({ ...one, relation: source.relation, isEmpty: false }))
        : await scanTypedColumns(session, source.relation, wanted);
      typed.forEach((column, index) => typedStats.inFiles.set(column, stats[index]));
    }
  }
}
