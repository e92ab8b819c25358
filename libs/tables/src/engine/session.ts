import { join } from 'node:path';
import { isNativeError } from 'node:util/types';
import type {
  DuckDBConnection,
  DuckDBInstance,
  DuckDBResult,
  DuckDBType,
  DuckDBValue,
} from '@duckdb/node-api';
import { AssayError, type Column, memoryLimitError } from '#contract';
import type { Progress } from '../progress.js';
import { literal, literals } from '../sql/quoting.js';
import { type LocalTable, tableOfParts } from '../storage/local-table.js';
import type { PartWriter } from '../storage/part-writer.js';
import { type ColumnChange, writeColumns } from '../storage/write-columns.js';
import { writeWidePart } from '../storage/write-part.js';
import type { Engine } from './engine.js';
import { createInstance, duckdbLimits, type Resources, takeInstance } from './instance.js';

export interface SessionOptions extends Resources {
  /** The only folder that the session can write to. */
  workDir: string;
  /** The only other files that it can read. */
  inputs: readonly string[];
  /** Leaves the memory limit unlocked, for wide writes. Never for a session that runs a user's query. */
  mayRaiseLimit?: boolean;
}

/** The values of a statement's parameters, by name or number. */
export interface Bindings {
  values: Record<string, DuckDBValue>;
  types: Record<string, DuckDBType>;
}

const PROGRESS_POLL_MS = 200;
const PARSER: SessionOptions = { workDir: '', inputs: [], memoryBytes: 2 ** 29, threads: 1 };

/** A private DuckDB instance for one task, with locked settings and no access to other files or the network. */
export class Session implements Engine, PartWriter {
  private static parser?: Promise<Session>;
  private files = 0;

  private constructor(
    private readonly instance: DuckDBInstance,
    readonly connection: DuckDBConnection,
    readonly options: SessionOptions,
    private readonly bindings?: Bindings,
  ) {}

  static async use<T>(options: SessionOptions, work: (session: Session) => Promise<T>): Promise<T> {
    const instance = await takeInstance(options);
    const session = new Session(instance, await instance.connect(), options);
    try {
      await session.run(`
        SET temp_directory = ${literal(join(options.workDir, 'spill'))};
        SET GLOBAL TimeZone = 'UTC';
        SET GLOBAL parquet_metadata_cache = true;
        SET enable_external_file_cache = false;
        SET enable_progress_bar = true;
        SET enable_progress_bar_print = false;
        SET allowed_directories = [${literal(options.workDir)}];
        SET allowed_paths = ${literals(options.inputs)};
        SET enable_external_access = false;
        SET allowed_configs = ${literals(['streaming_buffer_size', ...(options.mayRaiseLimit ? ['memory_limit'] : [])])};
        SET lock_configuration = true`);
      return await work(session);
    } catch (error) {
      throw explainResourceError(error, options) ?? error;
    } finally {
      session.connection.closeSync();
      instance.closeSync();
    }
  }

  /** A session that is kept for the whole process, for parsing SQL alone. It can open no file. */
  static forParsing(): Promise<Session> {
    return (Session.parser ??= createInstance(PARSER).then(async (instance) => {
      const session = new Session(instance, await instance.connect(), PARSER);
      await session.run(
        "SET temp_directory = ''; SET enable_external_access = false; SET lock_configuration = true",
      );
      return session;
    }));
  }

  get limits(): Resources {
    return duckdbLimits(this.options);
  }

  /** A new, unique path in the work folder. */
  newPath(extension: string): string {
    return join(this.options.workDir, `${process.hrtime.bigint()}-${this.files++}.${extension}`);
  }

  /** The same session, in which `run` and `rows` bind these parameters. */
  withBindings(bindings: Bindings): Session {
    return new Session(this.instance, this.connection, this.options, bindings);
  }

  withoutBindings(): Session {
    return new Session(this.instance, this.connection, this.options);
  }

  /** A second connection, for writing while a result of the first is still being read. */
  connect(): Promise<DuckDBConnection> {
    return this.instance.connect();
  }

  /** Runs work on another DuckDB connection, so that it can run concurrently with this one's. */
  async withNewConnection<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const other = new Session(this.instance, await this.connect(), this.options, this.bindings);
    try {
      return await work(other);
    } finally {
      other.connection.closeSync();
    }
  }

  async run(sql: string, onProgress?: Progress): Promise<DuckDBResult> {
    const poll = (): void => onProgress?.(Math.max(0, this.connection.progress.percentage) / 100);
    const timer = onProgress && setInterval(poll, PROGRESS_POLL_MS);
    try {
      return await this.connection.run(sql, this.bindings?.values, this.bindings?.types);
    } finally {
      clearInterval(timer);
    }
  }

  async rows<Row extends DuckDBValue[]>(sql: string, onProgress?: Progress): Promise<Row[]> {
    return (await (await this.run(sql, onProgress)).getRows()) as Row[];
  }

  async materialize(name: string, ...[first, ...others]: string[]): Promise<void> {
    try {
      await this.drop(name);
      await this.run(`CREATE TABLE ${name} AS ${first}`);
      for (const select of others) await this.run(`INSERT INTO ${name} ${select}`);
    } catch (error) {
      throw explainResourceError(error, this.options) ?? error;
    }
  }

  async drop(name: string): Promise<void> {
    await this.run(`DROP TABLE IF EXISTS ${name}`);
  }

  async write(select: string, columns: Column[], onProgress?: Progress): Promise<LocalTable> {
    return tableOfParts(columns, [await writeWidePart(this, select, columns.length, onProgress)]);
  }

  writeColumns(table: LocalTable, change: ColumnChange, onProgress?: Progress): Promise<LocalTable> {
    return writeColumns(this, table, change, onProgress);
  }
}

/**
 * Translates out-of-memory and disk-full errors. An AssayError is returned as it is, and any other error gives
 * undefined.
 */
export function explainResourceError(
  error: unknown,
  { memoryBytes }: SessionOptions,
): AssayError | undefined {
  if (error instanceof AssayError) return error;
  const message = isNativeError(error) ? error.message : '';
  if (/^(IO Error: .*|ENOSPC: )No space left|^Out of Memory Error: failed to offload/is.test(message)) {
    return new AssayError('UNAVAILABLE', 'The server’s scratch disk is full.');
  }
  return message.startsWith('Out of Memory Error') ? memoryLimitError(memoryBytes) : undefined;
}
