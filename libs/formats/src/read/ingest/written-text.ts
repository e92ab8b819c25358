import { identifier } from '#tables';
import type { InputFile } from './input-file.js';
import { keyOf } from './plan-columns.js';

export const textName = (at: number): string => identifier(`\x01text ${at}`);
/** Whether the file held the column in a type of its own, so that the text is only that of its values. */
export const isTypedName = (at: number): string => identifier(`\x01is typed ${at}`);

export function writtenTextSql({ columns }: InputFile, names: readonly string[]): string[] {
  return names.flatMap((name, at) => {
    const column = columns.find((one) => keyOf(one) === keyOf({ name }));
    return [
      `CAST(${column?.sql ?? 'NULL'} AS VARCHAR) AS ${textName(at)}`,
      `${column?.type !== undefined} AS ${isTypedName(at)}`,
    ];
  });
}
