import { readFileSync } from 'node:fs';

/** One part of what record.py wrote. */
export const recorded = (part) =>
  JSON.parse(readFileSync(new URL(`answers/${part}.json`, import.meta.url), 'utf8'));

const cellOf = (text) => (text === 'null' ? null : Number.isNaN(Number(text)) ? text : Number(text));

/** A recorded table as `{ column: values }`. */
export const columnsOf = (table) =>
  Object.fromEntries(Object.entries(table).map(([name, text]) => [name, text.split(' ').map(cellOf)]));
