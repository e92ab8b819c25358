import {
  type Column,
  type ColumnReading,
  findColumn,
  quote,
  type ReadOptions,
  type Warning,
} from '#contract';
import {
  describeType,
  type Interpretation,
  interpretText,
  isSameType,
  isSpelt,
  SPACES,
  USUAL_NULL_WORD,
  type ValueGroup,
  warnOfText,
} from '#tables';
import { chooseType, type ChosenType } from './choose-type.js';
import { columnConventions, findConventions } from './conventions.js';
import type { InputColumn, InputFile } from './input-file.js';
import { nullWordsInText } from './text-null-words.js';
import type { Extents, TypedColumnStats } from './typed-column-stats.js';

/** How one column of the dataset is built from the columns of that name in each file. */
export interface ColumnPlan {
  column: Column;
  /** How its text is read, in the files that have it as text. */
  interpretation: Interpretation;
  /** The null words, such as `NA`, that are read as missing in it. */
  nullWords: string[];
  /** Whether the `columnTypes` option sets its type. */
  isChosen: boolean;
  /** No value has been seen in it yet. */
  isEmpty: boolean;
  /** A column with no name and no values is left out. */
  isDropped: boolean;
  reading: ColumnReading;
  warnings: Warning[];
}

export const keyOf = ({ name }: { name: string }): string => name.toLowerCase();

interface ColumnInputs {
  name: string;
  texts: InputColumn[];
  typed: TypedColumnStats[];
  groups: ValueGroup[];
  nullGroups: ValueGroup[];
  notes: string[];
}

/** Returns the plans by lower-case name: first the existing dataset's columns, then new ones in order of appearance. */
export function planColumns(
  files: readonly InputFile[],
  typedStats: {
    earlier: readonly TypedColumnStats[];
    inFiles: ReadonlyMap<InputColumn, TypedColumnStats>;
    extents: Extents;
  },
  options: ReadOptions,
  earlierReadings: readonly ColumnReading[],
): Map<string, ColumnPlan> {
  const all = new Map<string, ColumnInputs>();
  const entry = (named: { name: string }): ColumnInputs => {
    if (!all.has(keyOf(named)))
      all.set(keyOf(named), {
        name: named.name,
        texts: [],
        typed: [],
        groups: [],
        nullGroups: [],
        notes: [],
      });
    return all.get(keyOf(named)) as ColumnInputs;
  };
  for (const values of typedStats.earlier) entry(values.column).typed.push(values);
  const nullWord = options.nullWords ? SPACES : USUAL_NULL_WORD;
  for (const column of files.flatMap((file) => file.columns)) {
    const inputs = entry(column);
    const typed = typedStats.inFiles.get(column);
    if (typed) inputs.typed.push(typed);
    else inputs.texts.push(column);
    inputs.notes.push(...column.notes);
    for (const group of column.groups) {
      const isMissing = isSpelt(group.least, nullWord) && group.least === group.most;
      (isMissing ? inputs.nullGroups : inputs.groups).push(group);
    }
  }

  const columns = [...all.values()];
  const chosen = new Map(
    options.columnTypes?.map(({ column, type }) => [findColumn(columns, column, 'columnTypes'), type]),
  );
  const conventions = findConventions(files, columns, options);
  const before = new Map(earlierReadings.map((reading) => [keyOf({ name: reading.column }), reading]));
  const typesBefore = new Map(
    typedStats.earlier.filter((stats) => !stats.isEmpty).map(({ column }) => [keyOf(column), column.type]),
  );
  const interpret = (inputs: ColumnInputs, type: Column['type'] | undefined): Interpretation => {
    const { name, groups, texts } = inputs;
    const earlier = { reading: before.get(keyOf(inputs)), type: typesBefore.get(keyOf(inputs)) };
    const own = columnConventions(inputs, conventions, earlier);
    return interpretText(
      { name, column: quote(name), groups, conventions: own, chosen: type },
      texts.every((text) => text.mayBeAnyType),
    );
  };
  const interpretations = columns.map((inputs) => interpret(inputs, chosen.get(inputs)));
  const typedWords = columns.flatMap((inputs, index) =>
    interpretations[index].type === 'STRING' ? [] : wordsOf(inputs),
  );
  const earlierWords = options.nullWords ? [] : earlierReadings.flatMap((reading) => reading.nullWords);
  const fileWords = [...new Set([...typedWords, ...earlierWords])]
    .filter((word) => word.trim() !== '')
    .sort();
  return new Map(
    columns.map((inputs, index) => {
      const key = keyOf(inputs);
      const missingBefore =
        typesBefore.get(key) === 'STRING' ? (before.get(key)?.nullWords ?? []) : undefined;
      const text = nullWordsInText(
        { ...inputs, words: wordsOf(inputs), missingBefore },
        chosen.has(inputs) ? [] : fileWords,
      );
      const sources = {
        ...inputs,
        interpretation: interpretations[index],
        isChosen: chosen.has(inputs),
        asDecimal: () => interpret(inputs, 'DECIMAL'),
      };
      return [
        key,
        planColumn(inputs, chosen.get(inputs), chooseType(sources, typedStats.extents), text, options),
      ];
    }),
  );
}

const wordsOf = ({ nullGroups }: ColumnInputs): string[] =>
  [...new Set(nullGroups.map((group) => group.least))].sort();

function planColumn(
  inputs: ColumnInputs,
  chosen: Column['type'] | undefined,
  chosenType: ChosenType,
  ifText: ReturnType<typeof nullWordsInText>,
  options: ReadOptions,
): ColumnPlan {
  const { name, texts, typed, groups, nullGroups } = inputs;
  const column = quote(name);
  const nonEmpty = typed.filter((values) => !values.isEmpty);
  const {
    interpretation,
    conflict,
    type: { type, elementType },
  } = chosenType;

  const words = wordsOf(inputs);
  const nullWords = type === 'STRING' ? ifText.nullWords : words;
  const warnings = [...interpretation.warnings];
  if (type === 'STRING' && !chosen) {
    const kept = words.filter((word) => !nullWords.includes(word));
    warnings.push(...ifText.warnings, ...warnOfText(column, options.trim === undefined ? groups : [], kept));
  }
  const changed = nonEmpty.find((values) => !isSameType(values.column, { type, elementType }));
  if (changed) {
    const reason = conflict ? `it ${conflict}` : `not all its values are ${describeType(changed.column)}`;
    const message = `Column ${column} is now ${describeType({ type, elementType })}, because ${reason}.`;
    warnings.push({ code: 'TYPE_CHANGED', message });
  }
  const isEmpty = texts.length > 0 && nonEmpty.length === 0 && groups.length === 0;
  const isDropped =
    isEmpty &&
    typed.length === 0 &&
    nullGroups.length === 0 &&
    texts.every((text) => text.isUnnamed) &&
    !chosen;
  const { decimalMark = null, dateFormat = null } = interpretation;
  const naming = isDropped
    ? ['Left out, as it has no name and no values.']
    : texts.some((text) => text.isUnnamed)
      ? ['The file gives it no name.']
      : [];
  return {
    column: elementType ? { name, type, elementType } : { name, type },
    interpretation,
    nullWords,
    isChosen: chosen !== undefined,
    isEmpty: isEmpty && !chosen,
    isDropped,
    reading: {
      column: name,
      decimalMark,
      dateFormat,
      nullWords: nullWords.filter((word) => words.includes(word)),
      notes: [...naming, ...new Set(inputs.notes), ...interpretation.notes],
    },
    warnings,
  };
}
