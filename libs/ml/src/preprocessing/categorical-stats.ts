import type { Column } from '#contract';
import { asCategorical } from '../data/frame-columns.js';
import { compareText } from '../data/labels.js';
import type { FrameColumn } from '../frame.js';
import { sum } from '../numbers.js';
import type { CategoricalFeature } from './feature.js';

/** Once this many distinct values are counted, new ones go straight to "(other)", which bounds memory. */
const MAX_COUNTED = 50_000;
const INFORMATIVE_MISSING = { rows: 10, share: 0.05 };
const UNKNOWN = -2;
const UNCOUNTED = -1;

/** Statistics of one text column over the training rows. */
export class CategoricalStats {
  readonly kind = 'categorical';
  presentCount = 0;
  missingCount = 0;
  private readonly slots = new Map<string, number>();
  private readonly counts: number[] = [];
  private presentWhenFull: number | undefined;

  constructor(readonly column: Column) {}

  add(column: FrameColumn, rows: Int32Array): void {
    const { codes, levels } = asCategorical(column);
    const slotOfCode = new Int32Array(levels.length).fill(UNKNOWN);
    for (let index = 0; index < rows.length; index++) {
      const code = codes[rows[index]];
      if (code < 0) {
        this.missingCount++;
        continue;
      }
      this.presentCount++;
      if (slotOfCode[code] === UNKNOWN) slotOfCode[code] = this.slotOf(levels[code]);
      if (slotOfCode[code] !== UNCOUNTED) this.counts[slotOfCode[code]]++;
    }
  }

  get distinctCount(): number {
    return this.slots.size;
  }

  get distinctFraction(): number {
    return this.distinctCount / (this.presentWhenFull ?? this.presentCount);
  }

  /** Whether missing values are common enough to learn from, as a category of their own. */
  get keepsMissing(): boolean {
    const share = this.missingCount / (this.missingCount + this.presentCount);
    return this.missingCount >= INFORMATIVE_MISSING.rows && share >= INFORMATIVE_MISSING.share;
  }

  toFeature(maxCategories: number): CategoricalFeature {
    const ranked = [...this.slots]
      .map(([name, slot]) => ({ name, rows: this.counts[slot] }))
      .sort((left, right) => right.rows - left.rows || compareText(left.name, right.name));
    const isPooled = ranked.length > maxCategories;
    const groups = isPooled ? ranked.slice(0, maxCategories - 1) : ranked;
    const keptCount = groups.length;
    if (isPooled)
      groups.push({ name: '(other)', rows: this.presentCount - sum(groups.map(({ rows }) => rows)) });
    if (this.keepsMissing || keptCount === 0) groups.push({ name: '(missing)', rows: 0 });
    const missingCode = this.keepsMissing ? groups.length - 1 : 0;
    groups[missingCode].rows += this.missingCount;
    const rowCount = this.presentCount + this.missingCount;
    return {
      kind: 'categorical',
      name: this.column.name,
      type: this.column.type,
      categories: groups.map(({ name, rows }) => ({ name, share: rows / rowCount })),
      keptCount,
      otherCode: isPooled ? keptCount : 0,
      missingCode,
    };
  }

  private slotOf(value: string): number {
    const known = this.slots.get(value);
    if (known !== undefined) return known;
    if (this.slots.size === MAX_COUNTED) {
      this.presentWhenFull ??= this.presentCount;
      return UNCOUNTED;
    }
    this.slots.set(value, this.counts.length);
    return this.counts.push(0) - 1;
  }
}
