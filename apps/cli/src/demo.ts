import { fileURLToPath } from 'node:url';
import { replaceDemoKey } from '#catalog';
import { AssayClient } from '#client';
import type { Platform } from '#platform';
import { openUpload } from './files.js';
import { describePredictions } from './output/models.js';
import { describeProfile } from './output/tables.js';

// The build copies it beside this module.
const SAMPLE = fileURLToPath(new URL('penguins.csv', import.meta.url));
const PENGUIN = {
  island: 'Biscoe',
  culmen_length_mm: 47.5,
  culmen_depth_mm: 15,
  flipper_length_mm: 218,
  body_mass_g: 4950,
  sex: 'FEMALE',
};

/** Uploads, profiles, trains and predicts on a small real dataset, through the public API. */
export async function runDemo(platform: Platform, url: string, adminKey: string | undefined): Promise<void> {
  // Keys are stored hashed, so a later run cannot show the first one's again.
  const key = adminKey ?? (await replaceDemoKey(platform.database));
  const client = new AssayClient({ url, key });

  const dataset = await client.upload(await openUpload(SAMPLE), { name: 'penguins' });
  console.log(`\n1. Uploaded the Palmer penguins (Gorman, Palmer Station LTER): ${dataset.rowCount} rows`);
  console.log(`\n2. Profile: ${describeProfile(await client.datasets.profile('penguins'))}`);

  const { result } = await client.run({
    train: {
      dataset: 'penguins',
      name: 'species',
      target: 'species',
      algorithm: 'LOGISTIC_REGRESSION',
      params: { alpha: 0.01 },
    },
  });
  const { test } = result.metrics;
  console.log(
    `\n3. Trained ${result.algorithm} for species: accuracy ${test?.accuracy?.toFixed(3)} on ${test?.rowCount} held-out rows`,
  );

  const response = await client.models.predict('species', [PENGUIN]);
  console.log(
    `\n4. Prediction for ${JSON.stringify(PENGUIN)}: ${String(response.predictions[0].prediction)}\n\n${describePredictions(response)}`,
  );

  console.log(
    `\nStill serving; Ctrl-C stops it.\n  Console: ${url}/#key=${encodeURIComponent(key)}\n  Key: ${key}`,
  );
  console.log(`  Try: curl -H "Authorization: Bearer ${key}" ${url}/v1/models/species`);
}
