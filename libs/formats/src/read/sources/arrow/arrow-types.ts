import type {
  DataType,
  Field,
  FixedSizeListType,
  LargeListType,
  LargeListViewType,
  ListType,
  ListViewType,
} from '@uwdata/flechette';

/** The ids in Arrow's Schema.fbs, here so that reading Parquet need not load the Arrow library. */
export const TYPE_ID = { dictionary: -1, decimal: 7, struct: 13, duration: 18, runEndEncoded: 22 } as const;
const LIST_IDS = [12, 16, 21, 25, 26];
const MAX_DECIMAL_DIGITS = 38;

/** In the metadata of a field of 128-bit integers, which is decoded as binary. Its value is their DuckDB type. */
export const WIDE_INTEGER_KEY = 'assay:wide-integer';

export const isListType = (
  type: DataType,
): type is ListType | FixedSizeListType | LargeListType | ListViewType | LargeListViewType =>
  LIST_IDS.includes(type.typeId);

/** The type of the values, without dictionary or run-length encoding. */
export function valueType(type: DataType): DataType {
  if (type.typeId === TYPE_ID.dictionary) return valueType(type.dictionary);
  return type.typeId === TYPE_ID.runEndEncoded ? valueType(type.children[1].type) : type;
}

export function childFields(encoded: DataType): Field[] {
  const type = valueType(encoded);
  return 'children' in type ? type.children : [];
}

/** A decimal that DuckDB has no type for. */
export const isWideDecimal = (type: DataType): boolean =>
  type.typeId === TYPE_ID.decimal &&
  (type.precision > MAX_DECIMAL_DIGITS || type.scale < 0 || type.scale > type.precision);
