import { stat } from 'node:fs/promises';
import type { ReadOptions, Warning } from '#contract';
import type { Session } from '../session.js';
import { COLUMNS_PER_PASS } from '../write-part.js';
import { cleanNames } from './column-names.js';
import { openCsv } from './csv/csv-source.js';
import { readHead } from './encoding/index.js';
import { openWorkbook } from './grid/sheet-source.js';
import { isJsonUnderComments, looksLikeJson, openJson } from './json/index.js';
import { openParquet } from './parquet-source.js';
import { commentedJsonError } from './read-errors.js';
import { RejectedRows } from './rejected-rows.js';
import type { FileContext, PlainFile, ReadLimits, Source } from './source.js';
import { readDateChoice } from './types/date-sql.js';
import { gatherEvidence, type ValueGroup } from './types/evidence.js';
import { SPACES } from './types/spellings.js';
import { isOneOf } from './types/sql-match.js';
import type { ValueType } from './types/widen.js';

export interface ReadSettings {
  options: ReadOptions;
  limits: ReadLimits;
  /** Up to this size a file is simply read with all care. A larger one is first assumed to be clean. */
  smallFileBytes: number;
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

const HEAD_BYTES = 2 ** 20;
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

  static async open(
    session: Session,
    file: PlainFile,
    settings: ReadSettings,
    mayBeTidy: boolean,
  ): Promise<InputFile> {
    const { options, limits } = settings;
    const rejected = new RejectedRows({ session, file, options });
    const warnings: Warning[] = [];
    const context: FileContext = {
      session,
      file,
      options,
      limits,
      reject: (row) => rejected.add(row),
      warn: (warning) => warnings.push(warning),
    };
    const { size } = await stat(file.path);
    const isSmall = size <= settings.smallFileBytes;
    const source = await openSource(context, mayBeTidy && !isSmall);
    const cleaned = cleanNames(source.columns.map((column) => column.name));
    warnings.push(...cleaned.warnings);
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

async function openSource(context: FileContext, mayReadDirectly: boolean): Promise<Source> {
  if (context.file.format === 'PARQUET') return openParquet(context);
  if (context.file.format === 'XLSX') return openWorkbook(context);
  let head = await readHead(context, HEAD_BYTES);
  if (context.options.delimiter === undefined && looksLikeJson(head.text)) return openJson(context);
  if (context.options.delimiter === undefined && isJsonUnderComments(head.text))
    throw commentedJsonError(context.file);
  // The dialect cannot be told from less than a few lines.
  if (!head.isWhole && head.text.split(/[\r\n]+/, 4).length < 4)
    head = await readHead(context, 2 * context.limits.lineBytes);
  return openCsv(context, head, mayReadDirectly);
}

function applyTextOptions(text: string, { trim, nullWords }: ReadOptions): string {
  const trimmed = `regexp_replace(${text}, '^${SPACES}|${SPACES}$', '', 'g')`;
  const kept = trim ? `nullif(${trimmed}, '')` : text;
  return nullWords?.length
    ? `CASE WHEN ${isOneOf(text, nullWords)} OR ${isOneOf(`trim(${text})`, nullWords)} THEN NULL ELSE ${kept} END`
    : kept;
}
