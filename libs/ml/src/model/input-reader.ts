import { quote, type Row } from '#contract';
import type { CategoricalColumn, Frame, FrameColumn } from '../frame.js';
import {
  type CategoricalFeature,
  type Feature,
  keptCategories,
  type NumericFeature,
} from '../preprocessing/feature.js';
import { ambiguousCategory, CategoryFinder } from './category-finder.js';
import { missingColumns } from './check-predict-columns.js';
import { invalidValue, parseValue } from './parse-value.js';
import type { PredictionNotes } from './prediction-notes.js';

/** Converts a client's values to the kind of column that each feature was trained on. */
export class InputReader {
  private readonly finders = new Map<CategoricalFeature, CategoryFinder>();

  constructor(private readonly features: readonly Feature[]) {}

  fromFrame(frame: Frame, notes: PredictionNotes): FrameColumn[] {
    return this.features.map((feature, index) => {
      const column = frame.columns[index];
      if (feature.kind === 'numeric')
        return column.kind === 'numeric' ? column : parseLevels(feature, column);
      if (column.kind === 'categorical') return column;
      return textColumn(Array.from(column.values, (value) => this.categoryNameOf(feature, value, notes)));
    });
  }

  fromRows(rows: readonly Row[], notes: PredictionNotes): FrameColumn[] {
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
          return typeof cell === 'string' ? cell : this.categoryNameOf(feature, cell, notes);
        }),
      );
    });
  }

  /** A number or a boolean has lost its spelling, so it maps to the most frequent category with that value. */
  private categoryNameOf(
    feature: CategoricalFeature,
    value: number | boolean,
    notes: PredictionNotes,
  ): string | null {
    const finder = this.finders.get(feature) ?? new CategoryFinder(keptCategories(feature));
    this.finders.set(feature, finder);
    const found = finder.find(value);
    if (found.length > 1) notes.addOnce(feature, () => ambiguousCategory(feature.name, found));
    return Number.isNaN(value) ? null : (found.at(0) ?? String(value));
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
