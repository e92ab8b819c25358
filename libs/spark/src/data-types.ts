import type { DataType } from './protocol.js';

export interface SparkType {
  /** As in Spark SQL, such as `long` or `timestamp_ntz`. `other` stands for intervals and the like. */
  name: string;
  precision?: number;
  scale?: number;
  element?: SparkType;
  members?: Field[];
}

export interface Field {
  name: string;
  type: SparkType;
}

export const fieldsOf = ({ struct }: DataType): Field[] =>
  (struct?.members ?? []).map(({ name = '', type }) => ({ name, type: typeOf(type) }));

function typeOf(type: DataType): SparkType {
  const { kind: name = 'other', decimal, array, struct } = type;
  if (decimal) return { name, precision: decimal.precision ?? 10, scale: decimal.scale ?? 0 };
  if (array) return { name, element: typeOf(array.element) };
  return struct ? { name, members: fieldsOf(type) } : { name };
}
