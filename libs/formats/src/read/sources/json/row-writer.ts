import { MAX_NAME_PARTS } from '#tables';
import { checkColumnCount } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import type { RowKind } from './sniff-json.js';
import type { KeyNode } from './key-tree.js';
import { type ScratchFile, onOneLine, SEPARATOR } from './scratch-file.js';
import { ARRAY, CLOSE_ARRAY, CLOSE_OBJECT, OBJECT, OPEN_OBJECT, type Scanner } from './scanner.js';

export const KEY_FIELD = 1;

const STRING_OR_NAN = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN/g;
const ESCAPES = /\\(?:ud[89ab]..\\ud[c-f]..|(ud[89a-f]..)|.)/gi;

/**
 * Writes rows as fields of raw JSON, and records the keys and the kinds of their values. A row is scanned
 * first and committed later, so that a malformed one leaves no trace.
 */
export class RowWriter {
  /** Set when a key that was being flattened must be kept as JSON after all, so the file must be read again. */
  needsSecondPass = false;
  hasReplacedSurrogates = false;
  private visits = 0;
  private rowStart = 0;
  private hasNewKeys = false;
  private isLearning = false;
  private keysSinceCount = 0;
  private columnCount: number;
  // The scanned row's values: their nodes, and in `spans` the start, end, kind and element kinds of each.
  private size = 0;
  private readonly nodes: KeyNode[] = [];
  private readonly spans: number[] = [];
  private readonly cells: string[] = [''];

  constructor(
    private readonly context: FileContext,
    private readonly root: KeyNode,
    private readonly rowKind: RowKind,
    private readonly file: ScratchFile,
    private readonly hasKeyColumn: boolean,
  ) {
    this.columnCount = root.columns().length;
    if (hasKeyColumn) this.cells.push('');
  }

  get fieldCount(): number {
    return this.cells.length - 1;
  }

  /** The scanner is at the row's first character, which must match the kind of row. */
  scan(scanner: Scanner): void {
    [this.size, this.rowStart, this.hasNewKeys] = [0, scanner.at, false];
    scanner.sawNaN = scanner.sawSurrogate = false;
    if (this.rowKind === 'OBJECTS') this.scanObject(scanner, this.root);
    else if (this.rowKind === 'VALUES') this.scanValue(scanner, this.position(0));
    else {
      for (let at = 0, more = scanner.enter(CLOSE_ARRAY); more; more = scanner.hasMore(CLOSE_ARRAY))
        this.scanValue(scanner, this.position(at++));
    }
  }

  /** `key` is the one that the row is stored under, as written. */
  commit(scanner: Scanner, line: number, key: string = ''): void {
    if (this.hasNewKeys) this.learnKeys(scanner);
    const { nodes, spans, cells } = this;
    let last = 0;
    if (this.hasKeyColumn) [last, cells[KEY_FIELD]] = [KEY_FIELD, key];
    for (let index = 0; index < this.size; index++) {
      const node = nodes[index];
      const kind = spans[index * 4 + 2];
      node.kinds |= kind;
      if (kind === ARRAY) node.elementKinds |= spans[index * 4 + 3];
      if (node.isFlattened && node.isMixed) this.keepAsJson(node);
      if (kind === 0 || node.isFlattened || this.needsSecondPass) continue;
      let text = scanner.text.slice(spans[index * 4], spans[index * 4 + 1]);
      if (kind & (ARRAY | OBJECT)) text = onOneLine(scanner.sawNaN ? withoutNaN(text) : text);
      node.field ||= cells.push('') - 1;
      cells[node.field] = text;
      if (node.field > last) last = node.field;
    }
    if (this.needsSecondPass) return;
    let row = String(line);
    for (let field = 1; field <= last; field++) {
      row += SEPARATOR + cells[field];
      cells[field] = '';
    }
    this.file.add(
      scanner.sawSurrogate || (key && key.includes('\\u')) ? this.replaceLoneSurrogates(row) : row,
    );
  }

  private scanObject(scanner: Scanner, parent: KeyNode): void {
    const visit = this.visits++;
    let previous: KeyNode | undefined;
    for (let more = scanner.enter(CLOSE_OBJECT); more; more = scanner.hasMore(CLOSE_OBJECT)) {
      // Most records have the keys of the one before, in the same order.
      let known = previous ? previous.nextSibling : parent.firstChild;
      let rawKey = known?.rawKey ?? '';
      scanner.peek();
      if (known && scanner.text.startsWith(rawKey, scanner.at)) {
        scanner.at += rawKey.length;
        scanner.colon();
      } else {
        rawKey = scanner.key();
        known = parent.find(rawKey);
        if (previous) previous.nextSibling = known;
        else parent.firstChild = known;
      }
      previous = known?.claim(visit) ?? this.newKey(parent, rawKey, known, visit);
      this.scanValue(scanner, previous);
    }
  }

  private scanValue(scanner: Scanner, node: KeyNode | undefined): void {
    if (!node) return void scanner.value();
    const shouldFlatten =
      scanner.peek() === OPEN_OBJECT && !node.isKeptAsJson && !node.isMixed && node.depth < MAX_NAME_PARTS;
    const start = scanner.at;
    if (shouldFlatten) this.scanObject(scanner, node);
    const kind = shouldFlatten ? OBJECT : scanner.value();
    const at = this.size * 4;
    this.nodes[this.size++] = node;
    this.spans[at] = start;
    this.spans[at + 1] = scanner.at;
    this.spans[at + 2] = kind;
    this.spans[at + 3] = scanner.elementKinds;
  }

  private position(at: number): KeyNode | undefined {
    if (at < this.root.children.length) return this.root.children[at];
    this.hasNewKeys = true;
    if (!this.isLearning) return undefined;
    const node = this.root.append(this.rowKind === 'VALUES' ? 'value' : '');
    this.countKey();
    return node;
  }

  private newKey(
    parent: KeyNode,
    rawKey: string,
    taken: KeyNode | undefined,
    visit: number,
  ): KeyNode | undefined {
    this.hasNewKeys = true;
    if (!this.isLearning || parent.isKeptAsJson) return undefined;
    const node = parent.add(rawKey);
    taken?.addDuplicate(node);
    this.countKey();
    return node.claim(visit);
  }

  /** Scans the row again, now that it is known to be valid, and adds its new keys. */
  private learnKeys(scanner: Scanner): void {
    const resumeAt = scanner.at;
    [scanner.at, this.isLearning] = [this.rowStart, true];
    this.scan(scanner);
    [scanner.at, this.isLearning] = [resumeAt, false];
    this.checkColumns();
  }

  /** Counting columns walks the tree, so it waits until the limit could have been exceeded. */
  private countKey(): void {
    if (++this.keysSinceCount > this.context.limits.columns) this.checkColumns();
  }

  /** Unbounded keys, such as ids, are data. The object with the most of them is kept as JSON. */
  private checkColumns(): void {
    const { file, limits } = this.context;
    checkColumnCount(file, this.root.children.length, limits);
    while (this.columnCount + this.keysSinceCount > limits.columns) {
      [this.columnCount, this.keysSinceCount] = [this.root.columns().length, 0];
      if (this.columnCount <= limits.columns) return;
      const widths = this.root.children.map((child) => (child.isFlattened ? child.columns().length : 0));
      this.keepAsJson(
        this.root.children[widths.indexOf(widths.reduce((max, width) => Math.max(max, width)))],
      );
    }
  }

  private keepAsJson(node: KeyNode): void {
    node.isKeptAsJson = this.needsSecondPass = true;
  }

  private replaceLoneSurrogates(row: string): string {
    return row.replace(ESCAPES, (escape, loneSurrogate?: string) => {
      this.hasReplacedSurrogates ||= loneSurrogate !== undefined;
      return loneSurrogate ? '\ufffd' : escape;
    });
  }
}

const withoutNaN = (json: string): string =>
  json.replace(STRING_OR_NAN, (token) => (token === 'NaN' ? 'null' : token));
