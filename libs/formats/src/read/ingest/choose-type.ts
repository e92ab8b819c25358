import {
  asText,
  commonType,
  explainNoCommonType,
  FLOAT_DIGITS,
  type Interpretation,
  literal,
  NO_EXTENT,
  type Operand,
  scalarTypeOf,
  type ValueGroup,
  type ValueType,
  widenAll,
} from '#tables';
import type { Extents, TypedColumnStats } from './typed-column-stats.js';

/** All that one column of the dataset is made from. */
export interface Sources {
  typed: readonly TypedColumnStats[];
  /** The values of the files that have it as text. */
  groups: readonly ValueGroup[];
  interpretation: Interpretation;
  /** Whether the `columnTypes` option sets how the text is read. */
  isChosen: boolean;
  asDecimal: () => Interpretation;
}

export interface ChosenType {
  type: ValueType;
  interpretation: Interpretation;
  /** Why it is text, if that is because the wider type would change a value. */
  conflict?: string;
}

// Half of a DECIMAL's digits, so that any such numbers fit one together.
const MAX_PLAIN_DIGITS = 19;

const digitCount = ({ most }: ValueGroup): number => most.replace(/\D/g, '').length;

/** The type that holds the values of all the sources exactly. Where no other does, that is text. */
export function chooseType(sources: Sources, extents: Extents): ChosenType {
  const { typed, groups, interpretation, isChosen } = sources;
  const hasText = groups.length > 0 || isChosen;
  const withValues = typed.filter(({ isEmpty }) => !isEmpty);
  const types = [...withValues.map(({ column }) => column), ...(hasText ? [interpretation] : [])].map(
    (type) => ({ type }),
  );
  const type: ValueType = types.length > 0 ? widenAll(types) : (typed.at(0)?.column ?? interpretation);
  const asChosen = {
    type,
    interpretation: type.type === 'STRING' && interpretation.type !== 'STRING' ? asText() : interpretation,
  };
  const isDecimal = scalarTypeOf(type) === 'DECIMAL';
  // The parts of a DECIMAL are read at the largest of their scales, even that of a part with no values.
  const meeting = typed.filter(
    ({ column, isEmpty }) =>
      !isEmpty || (isDecimal && column.type === type.type && scalarTypeOf(column) === 'DECIMAL'),
  );
  if (
    meeting.length + Number(hasText) < 2 ||
    (!isDecimal && types.every((one) => scalarTypeOf(one.type) === scalarTypeOf(type)))
  )
    return asChosen;

  const operands = [
    ...meeting.map((stats): Operand => ({ type: stats.column, extent: extents.of(stats, type) })),
    ...(hasText ? [textOperand(sources, type, extents)] : []),
  ].map(({ type: own, extent }) => ({ type: own, extent: { ...extent, usedScale: extent.scale } }));
  if (commonType(operands)) return asChosen;
  if (mayBeDecimals(sources))
    return chooseType({ ...sources, interpretation: sources.asDecimal(), isChosen: true }, extents);
  return {
    type: type.elementType ? { type: 'LIST', elementType: 'STRING' } : { type: 'STRING' },
    interpretation: asText(),
    conflict: explainNoCommonType(operands),
  };
}

/** Plain fractions are a FLOAT only for want of a reason to be a DECIMAL, and earlier long decimals are one. */
function mayBeDecimals({ typed, groups, interpretation, isChosen }: Sources): boolean {
  const types = typed.filter(({ isEmpty }) => !isEmpty).map(({ column }) => column.type);
  const arePlain = groups.every(
    (group) => !/\de|inf/i.test(group.most) && digitCount(group) <= MAX_PLAIN_DIGITS,
  );
  return (
    !isChosen &&
    interpretation.type === 'FLOAT' &&
    arePlain &&
    types.includes('DECIMAL') &&
    !types.includes('FLOAT')
  );
}

/** The values of a group differ only in their digits, so its largest stands for them all. */
function textOperand({ groups, interpretation }: Sources, to: ValueType, extents: Extents): Operand {
  const { type, accepts, convert } = interpretation;
  if ((type !== 'INTEGER' && type !== 'DECIMAL') || groups.length === 0)
    return { type: { type }, extent: NO_EXTENT };
  const relation = `(SELECT unnest([${groups.map(({ most }) => literal(most)).join(', ')}]) AS text)`;
  const sql = `CASE WHEN ${accepts?.('text') ?? 'true'} THEN ${convert('text')} END`;
  const extent = extents.of({ column: { name: '', type }, relation, sql }, to);
  const hasLongFractions = type === 'DECIMAL' && groups.some((group) => digitCount(group) > FLOAT_DIGITS);
  return {
    type: { type },
    extent: { ...extent, exceedsWiderType: extent.exceedsWiderType || hasLongFractions },
  };
}
