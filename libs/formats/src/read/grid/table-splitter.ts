import { filledCount, hasOnlyFirstCell, isBlank, isFilled, kindOf } from './cells.js';
import type { GridRow } from './grid-row.js';
import { labelKey, repeatsLabels } from './header-names.js';
import { areYears } from './numeric-labels.js';
import { fitsShape, shapeOf, typedCount } from './row-shape.js';
import { isPlaceholder } from './similarity.js';
import { isUsualName } from './usual-names.js';

const MIN_ROWS_ABOVE = 2;
const ROWS_COMPARED = 3;
const MAX_GAP_ROWS = 8;

const widthOf = ({ fields }: GridRow): number => fields.findLastIndex(isFilled) + 1;
const isGap = (row: GridRow): boolean => !isFilled(row.fields[1]) && filledCount(row) <= 1;
const fieldsOf = (rows: readonly GridRow[]): string[][] => rows.map(({ fields }) => fields);

function couldBeHeader({ fields }: GridRow): boolean {
  const cells = fields.filter(isFilled);
  const others = cells.filter((cell) => kindOf(cell) !== 'TEXT' || isPlaceholder(cell));
  return (
    new Set(cells).size === cells.length && (others.length === 0 || (others.length > 1 && areYears(others)))
  );
}

/**
 * Finds where one table ends and another starts under it. It passes each row on, a few rows late, with the number of
 * its table. A title belongs to the table below it.
 */
export class TableSplitter {
  /** The line of each later table's header. */
  readonly headerLines: number[] = [];
  private recent: GridRow[] = [];
  /** Blank rows, and rows that may be titles. */
  private readonly gap: GridRow[] = [];
  /** A row that may be a header, and the rows after it. */
  private readonly held: GridRow[] = [];

  /** With no `labels`, the first row is taken for the header. */
  constructor(
    private labels: readonly string[] | undefined,
    private readonly emit: (row: GridRow, table: number) => void,
  ) {}

  add(row: GridRow): void {
    if (this.held.length > 0) {
      if (this.held.push(row) > ROWS_COMPARED) this.decide();
    } else if (isGap(row)) {
      if (this.gap.push(row) > MAX_GAP_ROWS) this.passGap(1);
    } else if (this.recent.length >= MIN_ROWS_ABOVE && this.isCandidate(row)) this.held.push(row);
    else this.accept(row);
  }

  finish(): void {
    while (this.held.length > 0) this.decide();
    this.passGap(Infinity);
  }

  private isCandidate(row: GridRow): boolean {
    const { labels = [] } = this;
    const mayStart = this.gap.length > 0 || row.fields[0] === labels[0] || row.fields[1] === labels[1];
    return mayStart && couldBeHeader(row) && !repeatsLabels(row, labels);
  }

  private accept(row: GridRow): void {
    if (this.gap.length > 0) this.passGap(Infinity);
    this.emit(row, this.headerLines.length);
    if (!this.labels) this.labels = row.fields;
    else if (this.recent.push(row) > ROWS_COMPARED) this.recent.shift();
  }

  private decide(): void {
    const [header, ...after] = this.held.splice(0);
    const end = after.findIndex((row, index) => index > 0 && isBlank(row));
    const below = after.slice(0, end === -1 ? undefined : end).filter((row) => !isGap(row));
    if (below.length > 0 && this.startsTable(header, below)) {
      // Notes that touch the rows above stay with them.
      this.passGap(this.gap.findIndex(isBlank) + 1);
      this.headerLines.push(header.line);
      this.labels = undefined;
      this.recent = [];
    }
    this.accept(header);
    for (const row of after) this.add(row);
  }

  private startsTable(header: GridRow, below: readonly GridRow[]): boolean {
    const [widthAbove, width] = [Math.max(...this.recent.map(widthOf)), widthOf(header)];
    if (below.some((row) => widthOf(row) > Math.max(width, widthAbove))) return false;
    const above = shapeOf(fieldsOf(this.recent), widthAbove);
    const own = shapeOf(fieldsOf(below.slice(-2)), width);
    const known = new Set(this.labels?.filter(isFilled).map(labelKey));
    const names = header.fields.filter(isFilled);
    const sharesName = names.some((name) => known.has(labelKey(name)));
    const hasNames = sharesName || names.filter(isUsualName).length >= names.length / 2;
    const followsBlank = this.gap.some(isBlank);
    if (typedCount(above) === 0 && typedCount(own) === 0)
      return (
        followsBlank &&
        hasNames &&
        (sharesName || width !== widthAbove || this.gap.some(hasOnlyFirstCell) || names.every(isUsualName))
      );

    // A row of words among values is a header only if it has names, or if the rows after it are of another shape.
    const standsOut =
      !fitsShape(header.fields, own) ||
      !fitsShape(header.fields, above) ||
      names.some((name) => areYears([name]));
    const continues =
      typedCount(above) > 0 &&
      below.every((row) => fitsShape(row.fields, above) && widthOf(row) <= widthAbove);
    if (typedCount(own) === 0) return standsOut && followsBlank && hasNames;
    if (fitsShape(header.fields, own) && continues) return false;
    return standsOut && (sharesName || (followsBlank && (hasNames || !continues)));
  }

  private passGap(count: number): void {
    for (const row of this.gap.splice(0, count)) this.emit(row, this.headerLines.length);
  }
}

/** The rows of a sample, table by table. */
export function splitTables(sample: readonly GridRow[]): GridRow[][] {
  const tables: GridRow[][] = [];
  const splitter = new TableSplitter(undefined, (row, table) => (tables[table] ??= []).push(row));
  for (const row of sample) splitter.add(row);
  splitter.finish();
  return tables;
}
