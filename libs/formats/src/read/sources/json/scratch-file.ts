import { closeSync, openSync, writeFileSync } from 'node:fs';
import { literal } from '#tables';

/** No valid JSON has this character unescaped, so fields need no quoting. */
export const SEPARATOR = '\x1f';

const FLUSH_CHARACTERS = 65_536;
const MIN_LINE_BYTES = 2 ** 20;
// A parallel read holds whole vectors for each small batch of rows, which a wide table cannot afford.
const MAX_PARALLEL_FIELDS = 500;

/** A temporary delimited file, for DuckDB to read. */
export class ScratchFile {
  lineCount = 0;
  private pending = '';
  private longest = 0;

  private constructor(
    readonly path: string,
    private readonly descriptor: number,
  ) {}

  static async write<T>(path: string, fill: (file: ScratchFile) => Promise<T>): Promise<T> {
    const file = new ScratchFile(path, openSync(path, 'w'));
    try {
      const result = await fill(file);
      file.flush();
      return result;
    } finally {
      closeSync(file.descriptor);
    }
  }

  add(line: string): void {
    this.lineCount++;
    this.longest = Math.max(this.longest, line.length);
    this.pending += `${line}\n`;
    if (this.pending.length > FLUSH_CHARACTERS) this.flush();
  }

  /** `types` has each field's name and type. Short lines are filled with NULL. */
  relation(types: readonly (readonly [string, string])[]): string {
    const columns = types.map(([name, type]) => `${name}: '${type}'`);
    const lineBytes = Math.max(MIN_LINE_BYTES, this.longest * 3 + 2);
    return `read_csv(${literal(this.path)}, columns = {${columns.join(', ')}}, delim = '${SEPARATOR}', quote = '',
      escape = '', new_line = '\\n', header = false, auto_detect = false, null_padding = true,
      parallel = ${types.length <= MAX_PARALLEL_FIELDS},
      hive_partitioning = false, max_line_size = ${lineBytes}, buffer_size = ${lineBytes * 4})`;
  }

  private flush(): void {
    writeFileSync(this.descriptor, this.pending);
    this.pending = '';
  }
}

/** Valid JSON has line breaks and tabs only between tokens. */
export const onOneLine = (json: string): string => json.replace(/[\n\t][\n\t ]*/g, '');
