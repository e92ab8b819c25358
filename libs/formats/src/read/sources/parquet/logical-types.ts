import { DuckDBTypeId } from '@duckdb/node-api';
import type { Field as ArrowField } from '@uwdata/flechette';
import { AssayError, quote, quoteAll, type Warning } from '#contract';
import { isNested, type Plan } from '#tables';
import { theFile } from '../../common/errors.js';
import {
  childFields,
  isListType,
  isWideDecimal,
  TYPE_ID,
  valueType,
  WIDE_INTEGER_KEY,
} from '../arrow/arrow-types.js';
import { durationPlan } from './durations.js';
import { periodPlan } from './periods.js';
import { planAfter } from './plan-after.js';
import type { ParquetField, SchemaNode } from './schema.js';
import { decimalTextPlan } from './wide-decimals.js';
import { wideIntegerPlan } from './wide-integers.js';
import type { WriterMetadata } from './writer-metadata.js';

/** What a column's values stand for, where its Parquet type does not say. BURIED: counts of time, deeply nested. */
type LogicalType =
  | { kind: 'DURATION'; digits: number }
  | { kind: 'PERIOD'; frequency: string }
  | { kind: 'WIDE_INTEGER'; isSigned: boolean }
  | { kind: 'DECIMAL_TEXT' | 'BURIED' };

const UNIT_DIGITS: Partial<Record<string, number>> = { s: 0, ms: 3, us: 6, ns: 9 };
/** NaT, which some writers save as the least integer instead of as null. */
const withoutNaT = (value: string): string => `nullif(${value}, -9223372036854775807 - 1)`;

const BROKEN_SCHEMA: Warning = {
  code: 'ARROW_SCHEMA_IGNORED',
  message:
    'The Arrow schema in the Parquet file could not be read, so any durations or periods may be counts of the file’s own unit.',
};

/** A plan for each field that Parquet holds as bare integers or bytes, such as a duration or a period. */
export function planLogicalTypes(
  file: { name: string | null },
  root: SchemaNode,
  fields: readonly ParquetField[],
  metadata: WriterMetadata,
): { plans: (Plan | undefined)[]; warnings: Warning[] } {
  const declared = declaredTypes(root, metadata);
  const [durations, periods, counts]: string[][] = [[], [], []];
  const plans = fields.map((field) => {
    const logical = declared.get(field.node);
    if (logical?.kind === 'WIDE_INTEGER' && isNested(field.type))
      throw new AssayError(
        'UNSUPPORTED_FILE',
        `${theFile(file)} has 128-bit integers nested in ${quote(field.name)}. Cast them to Int64 or to text.`,
      );
    const plan = logical && planOf(field, logical);
    if (logical?.kind === 'BURIED' || (logical?.kind === 'PERIOD' && !plan && isCount(field)))
      counts.push(field.name);
    else if (plan && logical.kind === 'DURATION') durations.push(field.name);
    else if (plan && logical.kind === 'PERIOD') periods.push(`${quote(field.name)} (${logical.frequency})`);
    return plan;
  });
  const warnings: [string[], string, string][] = [
    [
      durations,
      'DURATIONS_AS_SECONDS',
      `Durations are stored as numbers of seconds in ${quoteAll(durations)}.`,
    ],
    [
      periods,
      'PERIODS_AS_DATES',
      `Periods are stored as the date or time at which they start in ${periods.slice(0, 10).join(', ')}.`,
    ],
    [
      counts,
      'TIMES_AS_COUNTS',
      `Durations or periods could not be converted, and are counts of the file’s own unit, in ${quoteAll(counts)}.`,
    ],
  ];
  return {
    plans,
    warnings: [
      ...(metadata.hasBrokenArrowSchema ? [BROKEN_SCHEMA] : []),
      ...warnings.flatMap(([names, code, message]) => (names.length > 0 ? { code, message } : [])),
    ],
  };
}

const scalarId = ({ type }: ParquetField): DuckDBTypeId =>
  (type.typeId === DuckDBTypeId.LIST ? type.valueType : type).typeId;
const isCount = (field: ParquetField): boolean => scalarId(field) === DuckDBTypeId.BIGINT;

/** Metadata may outlive the column that it describes, so the column's own type must agree with it. */
function planOf(field: ParquetField, logical: LogicalType): Plan | undefined {
  if (logical.kind === 'DECIMAL_TEXT')
    return scalarId(field) === DuckDBTypeId.VARCHAR ? decimalTextPlan((text) => text) : undefined;
  if (logical.kind === 'WIDE_INTEGER')
    return scalarId(field) === DuckDBTypeId.BLOB ? wideIntegerPlan(logical.isSigned) : undefined;
  // fastparquet saves a duration as a time of day, however long it is.
  if (logical.kind === 'DURATION' && scalarId(field) === DuckDBTypeId.TIME)
    return durationPlan(6, (value) => withoutNaT(`epoch_us(${value})`));
  if (!isCount(field)) return undefined;
  if (logical.kind === 'DURATION') return durationPlan(logical.digits, withoutNaT);
  const plan = logical.kind === 'PERIOD' ? periodPlan(logical.frequency) : undefined;
  return plan && planAfter(withoutNaT, plan);
}

function declaredTypes(
  root: SchemaNode,
  { arrowFields, pandas, spark }: WriterMetadata,
): Map<SchemaNode, LogicalType> {
  const declared = new Map<SchemaNode, LogicalType>();
  const byName = new Map(root.children.map((node) => [node.name, node]));
  const declare = (node: SchemaNode | undefined, logical: LogicalType | undefined): unknown =>
    node && logical && declared.set(node, logical);
  for (const { name, type } of spark?.fields ?? [])
    if (/^interval (day|hour|minute|second)/.test(String(type)))
      declare(byName.get(name), { kind: 'DURATION', digits: 6 });
  for (const { field_name: name, numpy_type: type } of pandas?.columns ?? []) {
    const logical = pandasType(String(type));
    // An Arrow schema gives a duration's unit as it was saved, which may not be the unit that pandas had.
    if (!arrowFields || logical?.kind === 'PERIOD') declare(byName.get(String(name)), logical);
  }
  const visit = (nodes: readonly SchemaNode[], fields: readonly ArrowField[]): void =>
    fields.forEach((field, at) => {
      const node =
        nodes.at(at)?.name === field.name ? nodes[at] : nodes.find(({ name }) => name === field.name);
      const type = valueType(field.type);
      if (node && type.typeId === TYPE_ID.struct) visit(node.children, type.children);
      const [element] = isListType(type) ? type.children : [field];
      declare(node, arrowType(element) ?? buriedType(field));
    });
  visit(root.children, arrowFields ?? []);
  return declared;
}

function pandasType(numpyType: string): LogicalType | undefined {
  const [, kind, unit] = /^(period|timedelta64)\[(.+)\]$/.exec(numpyType) ?? [];
  if (kind === 'period') return { kind: 'PERIOD', frequency: unit };
  const digits = UNIT_DIGITS[unit];
  return typeof digits === 'number' ? { kind: 'DURATION', digits } : undefined;
}

function arrowType({ type: own, metadata }: ArrowField): LogicalType | undefined {
  const type = valueType(own);
  if (type.typeId === TYPE_ID.duration) return { kind: 'DURATION', digits: 3 * type.unit };
  if (isWideDecimal(type)) return { kind: 'DECIMAL_TEXT' };
  const wideInteger = metadata?.get(WIDE_INTEGER_KEY);
  if (wideInteger) return { kind: 'WIDE_INTEGER', isSigned: wideInteger === 'HUGEINT' };
  if (metadata?.get('ARROW:extension:name') !== 'pandas.period') return undefined;
  const frequency = /"freq"\s*:\s*"([^"]*)"/.exec(metadata.get('ARROW:extension:metadata') ?? '')?.[1];
  return { kind: 'PERIOD', frequency: frequency ?? '' };
}

const typesIn = (field: ArrowField): LogicalType[] =>
  [arrowType(field) ?? [], childFields(field.type).flatMap(typesIn)].flat();

/** What matters in a field that is stored as JSON text, where no plan reaches. */
function buriedType(field: ArrowField): LogicalType | undefined {
  const types = typesIn(field);
  const hasCounts = types.some(({ kind }) => kind === 'DURATION' || kind === 'PERIOD');
  return types.find(({ kind }) => kind === 'WIDE_INTEGER') ?? (hasCounts ? { kind: 'BURIED' } : undefined);
}
