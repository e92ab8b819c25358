import { readFileSync } from 'node:fs';

/** Made by reference/record-estimators.py. */
export const answers = JSON.parse(
  readFileSync(new URL('../reference/estimators.json', import.meta.url), 'utf8'),
);
