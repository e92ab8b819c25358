import {
  type Column,
  type ColumnDrift,
  type ColumnType,
  type DriftKind,
  type DriftReason,
  type DriftStatus,
  findColumn,
  isNumeric,
} from '#contract';

/** A column's report before any data is read, and the type in which its two sides can be compared. */
export interface ColumnPair {
  report: ColumnDrift;
  common: ColumnType | undefined;
}

/** By default, the reference's columns and then those that only the table has. */
export function pairColumns(
  columns: readonly Column[],
  referenceColumns: readonly Column[],
  names: readonly string[] | undefined,
): ColumnPair[] {
  const all = [...referenceColumns, ...columns];
  const [types, referenceTypes] = [columns, referenceColumns].map(
    (side) => new Map(side.map(({ name, type }) => [name, type])),
  );
  return [...new Set(names ?? all.map(({ name }) => name))].map((name) => {
    const [type, referenceType] = [types.get(name), referenceTypes.get(name)];
    if (!type && !referenceType) findColumn(all, name, 'columns');
    const common = type && referenceType && commonType(type, referenceType);
    const status = common ? 'COMPARED' : reasonNotCompared(type, referenceType);
    const reasons = schemaReasons(status, type, referenceType);
    const report: ColumnDrift = {
      name,
      status,
      drifted: reasons.length > 0,
      reasons,
      type: type ?? null,
      referenceType: referenceType ?? null,
      kind: common ? kindOf(common) : null,
      missingShare: null,
      referenceMissingShare: null,
      mean: null,
      referenceMean: null,
      psi: null,
      pValue: null,
      ksStatistic: null,
      unseenShare: null,
      unseenExamples: [],
      bins: [],
    };
    return { report, common };
  });
}

export function kindOf(type: ColumnType): DriftKind {
  if (type === 'STRING' || type === 'BOOLEAN') return 'CATEGORICAL';
  return isNumeric(type) ? 'NUMERIC' : 'TEMPORAL';
}

function commonType(left: ColumnType, right: ColumnType): ColumnType | undefined {
  if (left === right && left !== 'DECIMAL') return left === 'LIST' ? undefined : left;
  if (isNumeric(left) && isNumeric(right)) return 'FLOAT';
  return [left, right].every((type) => type === 'DATE' || type === 'TIMESTAMP') ? 'TIMESTAMP' : undefined;
}

function reasonNotCompared(type: ColumnType | undefined, referenceType: ColumnType | undefined): DriftStatus {
  if (!type) return 'ABSENT';
  if (!referenceType) return 'ADDED';
  return type === referenceType ? 'UNSUPPORTED_TYPE' : 'TYPE_CHANGED';
}

function schemaReasons(code: DriftStatus, type?: ColumnType, referenceType?: ColumnType): DriftReason[] {
  if (code !== 'ABSENT' && code !== 'TYPE_CHANGED') return [];
  const message =
    code === 'ABSENT' ? 'The dataset lacks it.' : `Its type changed from ${referenceType} to ${type}.`;
  return [{ code, message, psi: null, pValue: null }];
}
