import type { Cell, ColumnProfile, StepInput } from '#contract';
import { double, identifier, literal } from '../sql/quoting.js';

const MAX_STEM_CHARACTERS = 400;

/** Builds the steps that alerts suggest for a table with these columns. */
export class SuggestedFixes {
  private readonly taken: Set<string>;

  constructor(private readonly names: readonly string[]) {
    this.taken = new Set(names.map((name) => name.toLowerCase()));
  }

  /** None for the only column: a table needs one. */
  drop(name: string): StepInput | null {
    return this.names.length === 1 ? null : { drop: { columns: [name] } };
  }

  fill({ name, type, mean }: ColumnProfile): StepInput {
    if (type === 'LIST') return { filter: { where: `${identifier(name)} IS NOT NULL` } };
    return { fillMissing: { column: name, strategy: mean === null ? 'MODE' : 'MEDIAN' } };
  }

  makeMissing({ name, type }: ColumnProfile, values: readonly Cell[]): StepInput {
    const constant = (value: Cell): string => {
      if (type === 'DATE' || type === 'TIMESTAMP')
        return `${type} ${literal(String(value).replace('T', ' '))}`;
      return type === 'FLOAT' && !Number.isSafeInteger(value) ? double(Number(value)) : String(value);
    };
    const column = identifier(name);
    const expression = `CASE WHEN ${column} NOT IN (${values.map(constant).join(', ')}) THEN ${column} END`;
    return { derive: { name, expression } };
  }

  keepFinite({ name }: ColumnProfile): StepInput {
    return { filter: { where: `${identifier(name)} IS NULL OR isfinite(${identifier(name)})` } };
  }

  /** A signed logarithm, which takes any value and keeps the order. A tail to the left is measured from the top. */
  logarithm({ name, skew, max }: ColumnProfile): StepInput {
    const value = `CAST(${identifier(name)} AS DOUBLE)`;
    const x = (skew ?? 0) > 0 ? value : `${value} - ${double(Number(max))}`;
    return { derive: { name: this.newName(name, 'log'), expression: `sign(${x}) * ln(1 + abs(${x}))` } };
  }

  /** Pools the rare categories, by recording only whether a row has the most frequent one. */
  flagMode({ name, topValues }: ColumnProfile): StepInput {
    const expression = `${identifier(name)} = ${literal(String(topValues[0].value))}`;
    return { derive: { name: this.newName(name, 'is_commonest'), expression } };
  }

  private newName(name: string, suffix: string): string {
    const stem = `${[...name.replace(/[\p{Cc}\p{Cs}]/gu, '_')].slice(0, MAX_STEM_CHARACTERS).join('')}_${suffix}`;
    let free = stem;
    for (let count = 2; this.taken.has(free.toLowerCase()); count++) free = `${stem}_${count}`;
    this.taken.add(free.toLowerCase());
    return free;
  }
}
