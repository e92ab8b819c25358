import { InvalidArgumentError } from 'commander';
import type { AssayClient } from '#client';

export function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('Give a number.');
  return Number(text);
}

export function positiveNumber(text: string): number {
  if (number(text) <= 0) throw new InvalidArgumentError('Give a number above 0.');
  return Number(text);
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** For NAME=VALUE, given any number of times. */
export function pairs(text: string, earlier: [string, string][] = []): [string, string][] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}

/** Turns random-forest into RANDOM_FOREST. The service validates the value. */
export const enumWord = (text: string): string => text.toUpperCase().replaceAll('-', '_');

/** Splits comma-separated lists of columns, except where the text is itself a column's name. */
export async function columnNames(
  client: AssayClient,
  dataset: string,
  lists: string[] | undefined,
): Promise<string[] | undefined> {
  if (!lists?.some((list) => list.includes(','))) return lists;
  const known = new Set((await client.datasets.get(dataset)).columns.map((column) => column.name));
  const split = (list: string): string[] =>
    list.split(',').map((name) => (known.has(name) ? name : name.trim()));
  return lists.flatMap((list) => (known.has(list) ? [list] : split(list)));
}
