import { quote, type Row } from '#contract';
import type { CategoricalColumn, Frame, FrameColumn } from '../frame.js';
import type { CategoricalFeature, Feature, NumericFeature } from '../preprocessing/feature.js';
import { missingColumns } from './check-predict-columns.js';
import { invalidValue, parseDecimal, parseValue } from './parse-value.js';

/** Converts a client's values to the kind of column that each feature was trained on. */
export class InputReader {
  private readonly namesByValue = new Map<CategoricalFeature, Map<number, string>>();

  constructor(private readonly features: readonly Feature[]) {}

  fromFrame(frame: Frame): FrameColumn[] {
    return this.features.map((feature, index) => {
      const column = frame.columns[index];
      if (feature.kind === 'numeric')
        return column.kind === 'numeric' ? column : parseLevels(feature, column);
      if (column.kind === 'categorical') return column;
      return textColumn(Array.from(column.values, (value) => this.categoryNameOf(feature, value)));
    });
  }

  fromRows(rows: readonly Row[]): FrameColumn[] {
    const names = this.features.map(({ name }) => name);
    rows.forEach((row, index) => {
      if (names.every((name) => Object.hasOwn(row, name) && row[name] !== undefined)) return;
      throw missingColumns(
        `rows[${index}]`,
        names,
        Object.keys(row).filter((name) => row[name] !== undefined),
      );
    });
    return this.features.map((feature) => {
      const throwInvalid = (index: number): never => {
        throw invalidValue(
          `rows[${index}], column ${quote(feature.name)}`,
          rows[index][feature.name],
          feature.type,
        );
      };
      const cells = rows.map((row) => row[feature.name]);
      if (feature.kind === 'numeric') {
        const values = Float64Array.from(
          cells,
          (cell, index) => parseValue(cell, feature.type) ?? throwInvalid(index),
        );
        return { kind: 'numeric', values };
      }
      return textColumn(
        cells.map((cell, index) => {
          if (cell === null) return null;
          if (typeof cell === 'object') return throwInvalid(index);
          return typeof cell === 'number' ? this.categoryNameOf(feature, cell) : String(cell);
        }),
      );
    });
  }

  /** A number has lost its formatting, so 52 maps to the most frequent category with that value, such as "052". */
  private categoryNameOf(feature: CategoricalFeature, value: number): string | null {
    let known = this.namesByValue.get(feature);
    if (!known) {
      const kept = feature.categories.slice(0, feature.keptCount).reverse();
      known = new Map(kept.map(({ name }) => [parseDecimal(name) ?? NaN, name]));
      this.namesByValue.set(feature, known);
    }
    return Number.isNaN(value) ? null : (known.get(value) ?? String(value));
  }
}

function parseLevels(feature: NumericFeature, { codes, levels }: CategoricalColumn): FrameColumn {
  const parsed = levels.map((level) => parseValue(level, feature.type));
  const values = Float64Array.from(codes, (code) => {
    const value = code < 0 ? NaN : parsed[code];
    if (value === undefined) throw invalidValue(`Column ${quote(feature.name)}`, levels[code], feature.type);
    return value;
  });
  return { kind: 'numeric', values };
}

function textColumn(texts: readonly (string | null)[]): CategoricalColumn {
  const codeOf = new Map<string, number>();
  const codes = Int32Array.from(texts, (text) => {
    if (text === null) return -1;
    const code = codeOf.get(text) ?? codeOf.size;
    codeOf.set(text, code);
    return code;
  });
  return { kind: 'categorical', codes, levels: [...codeOf.keys()] };
}
