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
import { isReadableInPlace, openSource } from '../sources/index.js';
import { RejectedRows, type Rejections } from './rejected-rows.js';
import type { FileContext, PlainFile, ReadLimits, Source } from '../common/source.js';

export interface ReadSettings {
  options: ReadOptions;
  limits: ReadLimits;
  /** Up to this size a file is simply read with all care. A larger one is first assumed to be clean. */
  smallFileBytes?: number;
}

export interface InputColumn {
  name: string;
  isUnnamed: boolean;
  /** Text has the `trim` and `nullWords` options applied. */
  sql: string;
  /** Undefined while it is text whose type is to be found. */
  type: ValueType | undefined;
  mayBeAnyType: boolean;
  groups: ValueGroup[];
  /** Whether `groups` covers the whole file, not only a sample. */
  isKnown: boolean;
}

/** What opening a file gave, without its rows, as JSON. */
export interface Opening {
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

  /** Whether opening the file takes it apart row by row. Otherwise it will be read in place. */
  static async isSlowToOpen(session: Session, file: PlainFile, settings: ReadSettings): Promise<boolean> {
    const { options, limits, smallFileBytes = SMALL_FILE_BYTES } = settings;
    if ((await stat(file.path)).size <= smallFileBytes) return true;
    const ignore = (): void => undefined;
    return !(await isReadableInPlace({ session, file, options, limits, reject: ignore, warn: ignore }));
  }

  /** With `done`, takes over another worker's opening of the file. */
  static async open(
    session: Session,
    file: PlainFile,
    settings: ReadSettings,
    mayBeTidy: boolean,
    done?: Opening,
  ): Promise<InputFile> {
    const { options, limits, smallFileBytes = SMALL_FILE_BYTES } = settings;
    const rejected = new RejectedRows({ session, file, options }, done?.rejections);
    const warnings: Warning[] = [...(done?.warnings ?? [])];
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
    const source = done?.source ?? (await openSource(context, mayBeTidy && !isSmall));
    const cleaned = cleanNames(source.columns.map((column) => column.name));
    if (!done) warnings.push(...cleaned.warnings);
    const columns = source.columns.map(({ sql, holds }, index): InputColumn => {
      const name = cleaned.names[index];
      const common = {
        name,
        isUnnamed: cleaned.isUnnamed[index],
        groups: [],
        mayBeAnyType: holds !== 'STRINGS',
      };
      if (typeof holds === 'string')
        return { ...common, sql: applyTextOptions(sql, options), type: undefined, isKnown: false };
      const chosen = options.columnTypes?.findLast(
        ({ column }) => column.toLowerCase() === name.toLowerCase(),
      )?.type;
      if (chosen && chosen !== holds.type) {
        return {
          ...common,
          sql: applyTextOptions(`CAST(${sql} AS VARCHAR)`, options),
          type: undefined,
          isKnown: false,
        };
      }
      return {
        ...common,
        sql: holds.type === 'STRING' ? applyTextOptions(sql, options) : sql,
        type: holds,
        isKnown: true,
      };
    });
    return new InputFile(context, source, columns, rejected, warnings, size, isSmall);
  }

  /** Whether DuckDB reads the file as it is, so that writing its part is most of the work. */
  get isReadInPlace(): boolean {
    return this.source.isUnchecked === true || (this.context.file.format === 'PARQUET' && !this.isSmall);
  }

  /** A first look: at all of a small or very wide file, and at the start of a large one. */
  async sample(): Promise<void> {
    if (this.isSmall || this.columns.length > COLUMNS_PER_PASS) return this.examine(this.columns);
    const open = this.columns.filter((column) => !column.isKnown);
    const rows = Math.floor(SAMPLE_CELLS / this.columns.length);
    await this.gather(
      open,
      `(SELECT * FROM ${this.source.relation} LIMIT ${rows})`,
      open.map((column) => column.sql),
    );
  }

  /** Looks at every value of those columns that could still change type. */
  async examine(
    columns: readonly InputColumn[],
    relation: string = this.source.relation,
    sqlOf = (column: InputColumn): string => column.sql,
  ): Promise<void> {
    const open = columns.filter((column) => !column.isKnown && !isSurelyText(column));
    await this.gather(open, relation, open.map(sqlOf));
    for (const column of columns) column.isKnown = true;
  }

  private async gather(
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

const isSurelyText = ({ groups }: InputColumn): boolean =>
  groups.some((group) => group.isFreeText && !group.fitsPattern);

function applyTextOptions(text: string, { trim, nullWords }: ReadOptions): string {
  const trimmed = `regexp_replace(${text}, '^${SPACES}|${SPACES}$', '', 'g')`;
  const kept = trim ? `nullif(${trimmed}, '')` : text;
  return nullWords?.length
    ? `CASE WHEN ${isOneOf(text, nullWords)} OR ${isOneOf(`trim(${text})`, nullWords)} THEN NULL ELSE ${kept} END`
    : kept;
}
