import { appendFileSync } from 'node:fs';
import { AssayError } from '#contract';
import { literal, type LocalPart, type Session, writePart } from '#tables';
import { theFile } from '../common/errors.js';
import type { FileContext, Rejection } from '../common/source.js';

const FLUSH_AT = 2 ** 20;
const MAX_TEXT_LENGTH = 100_000;

/** The saved state of a `RejectedRows`. */
export interface Rejections {
  count: number;
  first?: Rejection;
  path: string;
}

/** One file's malformed rows. They are streamed to disk, since they may be the whole file. */
export class RejectedRows {
  count: number;
  first: Rejection | undefined;
  private readonly path: string;
  private pending = '';

  constructor(
    private readonly context: Pick<FileContext, 'session' | 'file' | 'options'>,
    earlier?: Rejections,
  ) {
    this.path = earlier?.path ?? context.session.newPath('jsonl');
    this.count = earlier?.count ?? 0;
    this.first = earlier?.first;
  }

  save(): Rejections {
    this.flush();
    return { count: this.count, first: this.first, path: this.path };
  }

  add(rejection: Rejection): void {
    const { line, reason, text } = rejection;
    if (this.context.options.strict) {
      throw new AssayError(
        'MALFORMED_ROW',
        `${theFile(this.context.file)} is malformed at line ${line}. ${reason} Fix it, or turn strict off to set such rows aside.`,
      );
    }
    this.count++;
    if (!this.first || line < this.first.line) this.first = rejection;
    // The round trip through bytes replaces a surrogate pair that the truncation splits.
    const kept =
      text.length > MAX_TEXT_LENGTH ? Buffer.from(text.slice(0, MAX_TEXT_LENGTH)).toString() : text;
    this.pending += `${JSON.stringify({ line, reason, text: kept })}\n`;
    if (this.pending.length > FLUSH_AT) this.flush();
  }

  async write(session: Session): Promise<LocalPart[]> {
    if (this.count === 0) return [];
    this.flush();
    const { name } = this.context.file;
    const select = `SELECT CAST(${name === null ? 'NULL' : literal(name)} AS VARCHAR) AS file, *
      FROM read_json(${literal(this.path)}, format = 'newline_delimited', hive_partitioning = false,
        columns = {line: 'BIGINT', reason: 'VARCHAR', text: 'VARCHAR'})
      ORDER BY line`;
    return [await writePart(session, select, 4)];
  }

  private flush(): void {
    appendFileSync(this.path, this.pending);
    this.pending = '';
  }
}
