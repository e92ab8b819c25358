import { type ColumnReading, type ColumnType, isNumeric, type ReadOptions } from '#contract';
import {
  type Conventions,
  provenMark,
  provenOrder,
  readDateChoice,
  type ValueGroup,
  ZONE_NOTE,
} from '#tables';
import type { InputColumn, InputFile } from './input-file.js';

interface TextColumn {
  name: string;
  texts: readonly InputColumn[];
  groups: readonly ValueGroup[];
}

const hasPoints = ({ texts }: TextColumn, points: InputColumn['points']): boolean =>
  texts.some((text) => text.points === points);

/** What all the columns of an upload show of how it writes numbers and dates. */
export function findConventions(
  files: readonly InputFile[],
  columns: readonly TextColumn[],
  options: ReadOptions,
): Conventions {
  const onlyOne = <T>(found: (T | undefined)[]): T | undefined => {
    const distinct = [...new Set(found)].filter((one) => one !== undefined);
    return distinct.length === 1 ? distinct[0] : undefined;
  };
  const preferred = onlyOne(files.map((file) => file.source.decimalMark));
  // Stored numbers always have a decimal point, whatever the text beside them uses. JSON does not show which are which.
  const isJson = files.some((file) => file.source.detected.format.startsWith('JSON'));
  const proven = columns
    .filter((column) => !hasPoints(column, 'DECIMAL'))
    .map(({ name, groups }) => provenMark(name, groups))
    .filter((mark) => !(isJson && mark === ','));
  const shownElsewhere = onlyOne(proven);
  const likely = shownElsewhere ?? preferred ?? '.';
  return {
    decimalMark: {
      chosen: options.decimalMark,
      shownElsewhere,
      preferred,
      likely,
      isDisputed: proven.includes('.') && proven.includes(','),
    },
    dates: {
      ...readDateChoice(options.dateFormat),
      shownElsewhere: onlyOne(columns.map((column) => provenOrder(column.groups))),
      likely: likely === ',' ? 'DMY' : 'MDY',
    },
  };
}

/**
 * The conventions for one column. Ambiguous values in appended rows follow the earlier rows. Otherwise a daily
 * file would swap day and month up to the 12th.
 */
export function columnConventions(
  column: TextColumn,
  { decimalMark, dates }: Conventions,
  earlier: { reading?: ColumnReading; type?: ColumnType },
): Conventions {
  const before = (['.', ','] as const).find((one) => one === earlier.reading?.decimalMark);
  const order = (['DMY', 'MDY'] as const).find((one) => one === earlier.reading?.dateFormat);
  const hadZones =
    earlier.type === 'TIMESTAMP' ? earlier.reading?.notes.includes(ZONE_NOTE) === true : undefined;
  return {
    decimalMark: hasPoints(column, 'DECIMAL')
      ? { shownElsewhere: '.', likely: '.' }
      : {
          ...decimalMark,
          before: before ?? (hasPoints(column, 'LIKELY_GROUPING') ? ',' : undefined),
          doubtsPoint: hasPoints(column, 'LIKELY_DECIMAL'),
        },
    wasNumeric: earlier.type !== undefined && isNumeric(earlier.type),
    dates: { ...dates, likely: order ?? dates.likely, hadZones },
  };
}
