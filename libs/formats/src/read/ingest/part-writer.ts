import type { ColumnReading, ChildJobs } from '#contract';
import { rm } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import {
  explainResourceError,
  identifier,
  type LocalPart,
  type LocalTable,
  type Progress,
  scan,
  type Session,
  writeProjection,
} from '#tables';
import { canConvert, type Conversion, conversionSql, SURPRISE } from './conversion.js';
import { type InputColumn, InputFile, type Opening, type ReadSettings } from './input-file.js';
import { type ColumnPlan, keyOf, planColumns, type TypedValues } from './plan-columns.js';
import { type ReadPiece, takeOpening } from './read-piece.js';
import type { PlainFile } from '../common/source.js';
import { measureTypedValues } from './typed-column-stats.js';

/**
 * Writes each file as a part, with types that hold for all of them. A large file is written on the
 * word of a sample, and each value is checked on the way. Only when one does not fit is the file
 * examined in full and written again, so a clean file is read once.
 */
export class FileWriter {
  readonly files: InputFile[] = [];
  plans = new Map<string, ColumnPlan>();
  private readonly written: ({ file: InputFile; conversion: Conversion; part: LocalPart } | undefined)[] = [];
  private readonly typedValues = {
    earlier: [] as TypedValues[],
    inFiles: new Map<InputColumn, TypedValues>(),
  };

  constructor(
    private readonly session: Session,
    private readonly settings: ReadSettings,
    private readonly onProgress: Progress,
    private readonly childJobs: ChildJobs,
  ) {}

  get table(): LocalTable {
    const columns = [...this.plans.values()].filter((plan) => !plan.isDropped).map((plan) => plan.column);
    return { columns, parts: this.written.flatMap((done) => done?.part ?? []) };
  }

  async writeAll(
    plainFiles: readonly PlainFile[],
    earlier: LocalTable | undefined,
    earlierReadings: readonly ColumnReading[],
  ): Promise<void> {
    const slow: PlainFile[] = [];
    for (const file of plainFiles.length > 1 ? plainFiles : [])
      if (await InputFile.isSlowToOpen(this.session, file, this.settings)) slow.push(file);
    this.childJobs.submit(slow.map(({ origin }): ReadPiece => ({ origin })));
    for (const [index, file] of plainFiles.entries()) {
      const shared = await this.childJobs.collect<Opening>(slow.indexOf(file));
      this.files[index] = await InputFile.open(
        this.session,
        file,
        this.settings,
        true,
        shared && takeOpening(shared),
      );
      await this.orTidy(index, () => this.files[index].sample());
    }
    await this.measureTypedColumns(earlier);
    do this.plans = planColumns(this.files, this.typedValues, this.settings.options, earlierReadings);
    while (!(await this.writeStaleFiles()));
  }

  /** False if it has learned something, so that the plans must be made again. */
  private async writeStaleFiles(): Promise<boolean> {
    const unready = [...this.files.keys()].filter((index) => !canConvert(this.files[index], this.plans));
    for (const index of unready) await this.examine(index);
    if (unready.length > 0) return false;
    const stale = this.files
      .map((file, index) => ({ file, index, conversion: conversionSql(file, this.plans) }))
      .filter(({ file, index, conversion }) => {
        const done = this.written[index];
        return done?.file !== file || !isDeepStrictEqual(done.conversion, conversion);
      });
    const offered = stale.filter(({ file }) => file.isReadInPlace);
    this.childJobs.submit(
      offered.map(({ file, conversion }): ReadPiece => ({ origin: file.context.file.origin, conversion })),
    );
    let isSettled = true;
    for (const work of stale) {
      const { index, conversion } = work;
      if (!(await this.orTidy(index, () => this.write(index, conversion, offered.indexOf(work)))))
        return false;
      if (await this.examineUndecided(index)) isSettled = false;
    }
    return isSettled;
  }

  private async write(index: number, conversion: Conversion, placeInOffer: number): Promise<void> {
    const stale = this.written[index];
    this.written[index] = undefined;
    if (stale) await rm(stale.part.path);
    const sizes = this.files.map((file) => file.bytes);
    const total = (some: number[]): number => some.reduce((sum, size) => sum + size, 0);
    const report: Progress = (fraction) =>
      this.onProgress((total(sizes.slice(0, index)) + fraction * sizes[index]) / total(sizes));
    const file = this.files[index];
    const shared = await this.childJobs.collect<number>(placeInOffer);
    const from = `${file.source.relation} WHERE ${conversion.where}`;
    const part = shared
      ? { path: shared.paths[0], rowCount: shared.value }
      : await writeProjection(this.session, { values: conversion.values, from }, report);
    this.written[index] = { file, conversion, part };
  }

  /** Columns with no values in the sample were written as text. The part shows cheaply what they hold. */
  private async examineUndecided(index: number): Promise<boolean> {
    const file = this.files[index];
    const plan = (column: InputColumn): ColumnPlan => this.plans.get(keyOf(column)) as ColumnPlan;
    const undecided = file.columns.filter((column) => {
      const { isEmpty, isDropped, column: target } = plan(column);
      return !column.isKnown && isEmpty && !isDropped && target.type === 'STRING';
    });
    const part = this.written[index]?.part;
    if (undecided.length === 0 || !part) return false;
    const relation = scan({ columns: undecided.map((column) => plan(column).column), parts: [part] });
    await file.examine(undecided, relation, (column) => identifier(plan(column).column.name));
    return true;
  }

  private async examine(index: number): Promise<void> {
    const work = (): Promise<void> => this.files[index].examine(this.files[index].columns);
    if (!(await this.orTidy(index, work))) await work();
  }

  /** Runs a query on a file. If that shows the file to be less clean than assumed, learns better and answers false. */
  private async orTidy(index: number, query: () => Promise<void>): Promise<boolean> {
    const file = this.files[index];
    try {
      await query();
      return true;
    } catch (error) {
      const isSurprise =
        (error as Error).message.endsWith(SURPRISE) && file.columns.some((column) => !column.isKnown);
      if (isSurprise) await this.examine(index);
      else if (file.source.isUnchecked && !explainResourceError(error, this.session.options)) {
        this.files[index] = await InputFile.open(this.session, file.context.file, this.settings, false);
        await this.files[index].sample();
      } else throw error;
      return false;
    }
  }

  private async measureTypedColumns(earlier: LocalTable | undefined): Promise<void> {
    const { session, files, typedValues } = this;
    if (earlier) {
      const columns = earlier.columns.map((column) => ({ column, sql: identifier(column.name) }));
      typedValues.earlier = await measureTypedValues(session, scan(earlier), columns);
    }
    for (const { columns, source } of files) {
      const typed = columns.filter((column) => column.type);
      const wanted = typed.map(({ name, type, sql }) => ({
        column: { type: 'STRING', ...type, name } as const,
        sql,
      }));
      // A file by itself has nothing to be joined with, so its values need no look.
      const isAlone = files.length === 1 && !earlier;
      const measured = isAlone
        ? wanted.map(({ column }) => ({ column, isEmpty: false, needsExactness: false }))
        : await measureTypedValues(session, source.relation, wanted);
      typed.forEach((column, index) => typedValues.inFiles.set(column, measured[index]));
    }
  }
}
