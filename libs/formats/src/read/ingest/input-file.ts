import { stat } from 'node:fs/promises';
import type { ReadOptions, Warning } from '#contract';
import {
  cleanNames,
  COLUMNS_PER_PASS,
  gatherEvidence,
  isOneOf,
  readDateChoice,
  type Session,
  SPACES,
  type ValueGroup,
  type ValueType,
} from '#tables';
import { isDirectlyReadable, openSource } from '../sources/index.js';
import { RejectedRows, type Rejections } from './rejected-rows.js';
import type { FileContext, PlainFile, ReadLimits, Source, SourceColumn } from '../common/source.js';

export interface ReadSettings {
  options: ReadOptions;
  limits: ReadLimits;
  /**
   * Up to this size a file is parsed row by row and scanned in full. A larger one is first assumed to be well
   * formed.
   */
  smallFileBytes?: number;
}

export interface InputColumn {
  name: string;
  isUnnamed: boolean;
  /** An expression for the value. For text, the `trim` and `nullWords` options are applied. */
  sql: string;
  /** Undefined for text whose type is still to be inferred. */
  type: ValueType | undefined;
  mayBeAnyType: boolean;
  points: SourceColumn['points'];
  /** What the reader did to its text. */
  notes: string[];
  groups: ValueGroup[];
  /** Whether `groups` covers the whole file, not only a sample. */
  isScanned: boolean;
}

/** The result of `InputFile.open`, without the rows. It is JSON, so that a child job can return it. */
export interface ParsedFile {
  source: Source;
  warnings: Warning[];
  rejections: Rejections;
}

const SMALL_FILE_BYTES = 2 * 2 ** 20;
const SAMPLE_CELLS = 100_000;

/** One file of an ingest, and what is known so far of its columns. */
export class InputFile {
  private constructor(
    readonly context: FileContext,
    readonly source: Source,
    readonly columns: InputColumn[],
    readonly rejected: RejectedRows,
    readonly warnings: Warning[],
    readonly bytes: number,
    readonly isSmall: boolean,
  ) {}

  /** Whether `open` parses the file row by row, which is slow. Otherwise DuckDB will read it directly. */
  static async needsRowByRowParse(
    session: Session,
    file: PlainFile,
    settings: ReadSettings,
  ): Promise<boolean> {
    const { options, limits, smallFileBytes = SMALL_FILE_BYTES } = settings;
    if ((await stat(file.path)).size <= smallFileBytes) return true;
    const ignore = (): void => undefined;
    return !(await isDirectlyReadable({ session, file, options, limits, reject: ignore, warn: ignore }));
  }

  /** With `parsed`, uses a child job's result instead of parsing the file. */
  static async open(
    session: Session,
    file: PlainFile,
    settings: ReadSettings,
    mayReadDirectly: boolean,
    parsed?: ParsedFile,
  ): Promise<InputFile> {
    const { options, limits, smallFileBytes = SMALL_FILE_BYTES } = settings;
    const rejected = new RejectedRows({ session, file, options }, parsed?.rejections);
    const warnings: Warning[] = [...(parsed?.warnings ?? [])];
    const context: FileContext = {
      session,
      file,
      options,
      limits,
      reject: (row) => rejected.add(row),
      warn: (warning) => warnings.push(warning),
    };
    const { size } = await stat(file.path);
    const isSmall = size <= smallFileBytes;
    const source = parsed?.source ?? (await openSource(context, mayReadDirectly && !isSmall));
    const cleaned = cleanNames(source.columns.map((column) => column.name));
    if (!parsed) warnings.push(...cleaned.warnings);
    const columns = source.columns.map(({ sql, holds, notes = [], points }, index): InputColumn => {
      const name = cleaned.names[index];
      const common = {
        name,
        isUnnamed: cleaned.isUnnamed[index],
        groups: [],
        mayBeAnyType: holds !== 'STRINGS',
        points,
        notes,
      };
      if (typeof holds === 'string')
        return { ...common, sql: applyTextOptions(sql, options), type: undefined, isScanned: false };
      const chosen = options.columnTypes?.findLast(
        ({ column }) => column.toLowerCase() === name.toLowerCase(),
      )?.type;
      if (chosen && chosen !== holds.type) {
        return {
          ...common,
          sql: applyTextOptions(`CAST(${sql} AS VARCHAR)`, options),
          type: undefined,
          isScanned: false,
        };
      }
      return {
        ...common,
        sql: holds.type === 'STRING' ? applyTextOptions(sql, options) : sql,
        type: holds,
        isScanned: true,
      };
    });
    return new InputFile(context, source, columns, rejected, warnings, size, isSmall);
  }

  /** Whether DuckDB reads the original file, so that writing its part is most of the work. */
  get isDirectRead(): boolean {
    return this.source.isUnchecked === true || (this.context.file.format === 'PARQUET' && !this.isSmall);
  }

  /** Collects value groups for type inference: from all of a small or very wide file, or the start of a large one. */
  async sample(): Promise<void> {
    if (this.isSmall || this.columns.length > COLUMNS_PER_PASS) return this.scanColumns(this.columns);
    const pending = this.columns.filter((column) => !column.isScanned);
    const rows = Math.floor(SAMPLE_CELLS / this.columns.length);
    await this.collectGroups(
      pending,
      `(SELECT * FROM ${this.source.relation} LIMIT ${rows})`,
      pending.map((column) => column.sql),
    );
  }

  /** Scans every value of the columns whose type could still change. */
  async scanColumns(
    columns: readonly InputColumn[],
    relation: string = this.source.relation,
    sqlOf = (column: InputColumn): string => column.sql,
  ): Promise<void> {
    const pending = columns.filter((column) => !column.isScanned && !hasFreeText(column));
    await this.collectGroups(pending, relation, pending.map(sqlOf));
    for (const column of columns) column.isScanned = true;
  }

  private async collectGroups(
    columns: readonly InputColumn[],
    relation: string,
    texts: readonly string[],
  ): Promise<void> {
    const { session, options } = this.context;
    for (let start = 0; start < columns.length; start += COLUMNS_PER_PASS) {
      const evidence = await gatherEvidence(
        session,
        relation,
        texts.slice(start, start + COLUMNS_PER_PASS),
        readDateChoice(options.dateFormat),
      );
      evidence.forEach((groups, index) => (columns[start + index].groups = groups));
    }
  }
}

const hasFreeText = ({ groups }: InputColumn): boolean =>
  groups.some((group) => group.isFreeText && !group.fitsPattern);

function applyTextOptions(text: string, { trim, nullWords }: ReadOptions): string {
  const trimmed = `regexp_replace(${text}, '^${SPACES}|${SPACES}$', '', 'g')`;
  const kept = trim ? `nullif(${trimmed}, '')` : text;
  return nullWords?.length
    ? `CASE WHEN ${isOneOf(text, nullWords)} OR ${isOneOf(`trim(${text})`, nullWords)} THEN NULL ELSE ${kept} END`
    : kept;
}
