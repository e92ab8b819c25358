import { readFileSync } from 'node:fs';

/** Made by reference/record.py. */
export const answers = JSON.parse(
  readFileSync(new URL('../reference/answers.json', import.meta.url), 'utf8'),
);

export const referenceTable = Object.fromEntries(
  Object.entries(answers.table).map(([name, text]) => [
    name,
    text.split(' ').map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))),
  ]),
);

export const REFERENCE_FEATURES = ['a', 'b', 'noise', 'group'];
