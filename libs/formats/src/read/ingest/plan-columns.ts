import {
  type Column,
  type ColumnReading,
  findColumn,
  quote,
  type ReadOptions,
  type Warning,
} from '#contract';
import {
  asText,
  type Conventions,
  type Interpretation,
  interpretText,
  isSameType,
  isSpelt,
  provenMark,
  provenOrder,
  readDateChoice,
  SPACES,
  USUAL_NULL_WORD,
  type ValueGroup,
  type ValueType,
  warnOfText,
  widen,
} from '#tables';
import type { InputColumn, InputFile } from './input-file.js';

/** How one column of the dataset is built from the columns of that name in each file. */
export interface ColumnPlan {
  column: Column;
  /** How its text is read, in the files that have it as text. */
  interpretation: Interpretation;
  /** The null words, such as `NA`, that were found in it and are read as missing. */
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

/** Stats of a column that already has a type: in a typed file, or in the dataset that is appended to. */
export interface TypedColumnStats {
  column: Column;
  isEmpty: boolean;
  /** Whether it has numbers too long for a FLOAT to hold exactly. */
  hasLongNumbers: boolean;
}

export const keyOf = ({ name }: { name: string }): string => name.toLowerCase();

interface ColumnInputs {
  name: string;
  texts: InputColumn[];
  typed: TypedColumnStats[];
  groups: ValueGroup[];
  nullGroups: ValueGroup[];
}

/** Returns the plans by lower-case name: first the existing dataset's columns, then new ones in order of appearance. */
export function planColumns(
  files: readonly InputFile[],
  typedStats: { earlier: readonly TypedColumnStats[]; inFiles: ReadonlyMap<InputColumn, TypedColumnStats> },
  options: ReadOptions,
  earlierReadings: readonly ColumnReading[],
): Map<string, ColumnPlan> {
  const all = new Map<string, ColumnInputs>();
  const entry = (named: { name: string }): ColumnInputs => {
    if (!all.has(keyOf(named)))
      all.set(keyOf(named), { name: named.name, texts: [], typed: [], groups: [], nullGroups: [] });
    return all.get(keyOf(named)) as ColumnInputs;
  };
  for (const values of typedStats.earlier) entry(values.column).typed.push(values);
  const nullWord = options.nullWords ? SPACES : USUAL_NULL_WORD;
  for (const column of files.flatMap((file) => file.columns)) {
    const inputs = entry(column);
    const typed = typedStats.inFiles.get(column);
    if (typed) inputs.typed.push(typed);
    else inputs.texts.push(column);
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
  return new Map(
    columns.map((inputs) => {
      const own = inheritConventions(before.get(keyOf(inputs)), conventions);
      return [keyOf(inputs), planColumn(inputs, chosen.get(inputs), own, options)];
    }),
  );
}

/**
 * Ambiguous values in appended rows follow the earlier rows. Otherwise a daily file would swap day and month
 * up to the 12th.
 */
function inheritConventions(
  earlier: ColumnReading | undefined,
  { decimalMark, dates }: Conventions,
): Conventions {
  const mark = (['.', ','] as const).find((one) => one === earlier?.decimalMark);
  const order = (['DMY', 'MDY'] as const).find((one) => one === earlier?.dateFormat);
  return {
    decimalMark: { ...decimalMark, before: mark },
    dates: { ...dates, likely: order ?? dates.likely },
  };
}

function findConventions(
  files: readonly InputFile[],
  columns: readonly ColumnInputs[],
  options: ReadOptions,
): Conventions {
  const onlyOne = <T>(found: (T | undefined)[]): T | undefined => {
    const distinct = [...new Set(found)].filter((one) => one !== undefined);
    return distinct.length === 1 ? distinct[0] : undefined;
  };
  const isCsv = files.every((file) => file.source.detected.format === 'CSV');
  const preferred = onlyOne(files.map((file) => file.source.decimalMark));
  // In a workbook or JSON, numeric values always have a decimal point, whatever the text columns use.
  const proven = columns.map((column) => provenMark(column.groups));
  const shownElsewhere = onlyOne(proven);
  const mark = shownElsewhere ?? preferred ?? '.';
  return {
    decimalMark: {
      chosen: options.decimalMark,
      shownElsewhere: isCsv || shownElsewhere === '.' ? shownElsewhere : undefined,
      likely: isCsv ? mark : '.',
      isDisputed: isCsv && proven.includes('.') && proven.includes(','),
    },
    dates: {
      ...readDateChoice(options.dateFormat),
      shownElsewhere: onlyOne(columns.map((column) => provenOrder(column.groups))),
      likely: mark === ',' ? 'DMY' : 'MDY',
    },
  };
}

function planColumn(
  inputs: ColumnInputs,
  chosen: Column['type'] | undefined,
  conventions: Conventions,
  options: ReadOptions,
): ColumnPlan {
  const { name, texts, typed, groups, nullGroups } = inputs;
  const column = quote(name);
  let interpretation = interpretText(
    { column, groups, conventions, chosen },
    texts.every((text) => text.mayBeAnyType),
  );
  const nonEmpty = typed.filter((values) => !values.isEmpty);
  const types: ValueType[] = [
    ...nonEmpty.map((values) => values.column),
    ...(groups.length > 0 || chosen ? [interpretation] : []),
  ];
  let { type, elementType } = types.length > 0 ? types.reduce(widen) : (typed[0]?.column ?? interpretation);
  const hasLongNumbers =
    nonEmpty.some((values) => values.hasLongNumbers) || groups.some((group) => /\d{16}/.test(group.most));
  if (type === 'FLOAT' && types.some((other) => other.type !== 'FLOAT') && hasLongNumbers) type = 'STRING';
  if (type !== 'LIST') elementType = undefined;
  if (type === 'STRING' && interpretation.type !== 'STRING') interpretation = asText();

  const words = [...new Set(nullGroups.map((group) => group.least))].sort();
  const nullWords = type === 'STRING' ? [] : words;
  const warnings = [...interpretation.warnings];
  if (type === 'STRING' && !chosen) {
    warnings.push(...warnOfText(column, options.trim === undefined ? groups : [], words));
  }
  const changed = nonEmpty.find((values) => !isSameType(values.column, { type, elementType }));
  if (changed) {
    const message = `Column ${column} is now ${type}, because not all its values are ${changed.column.type}.`;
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
      nullWords,
      notes: [...naming, ...interpretation.notes],
    },
    warnings,
  };
}
