import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { replaceDemoKey } from '#catalog';
import type { Dataset, Job, Model, Predictions, Problem, Profile } from '#contract';
import type { Platform } from '#platform';
import { formatTable } from './format-table.js';

const SAMPLE = '@observablehq/sample-datasets/penguins.csv';
const PENGUIN = {
  island: 'Biscoe',
  culmen_length_mm: 47.5,
  culmen_depth_mm: 15,
  flipper_length_mm: 218,
  body_mass_g: 4950,
  sex: 'FEMALE',
};

/** The main job on a small real dataset, through the public API. */
export async function runDemo(platform: Platform, url: string, adminKey: string | undefined): Promise<void> {
  // Keys are stored hashed, so a later run cannot show the first one's again.
  const key = adminKey ?? (await replaceDemoKey(platform.database));

  async function call<T>(path: string, body?: Buffer | object): Promise<T> {
    const response = await fetch(`${url}/v1/${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${key}` },
      body: body instanceof Buffer ? body : JSON.stringify(body),
    });
    if (!response.ok) throw new Error(((await response.json()) as Problem).detail);
    return (await response.json()) as T;
  }
  async function runJob<T>(path: string, body: Buffer | object): Promise<T> {
    const job = await call<Job>(path, body);
    if (job.status !== 'SUCCEEDED') throw new Error(job.error?.message ?? `Job ${job.id} is ${job.status}.`);
    return job.result as T;
  }

  const file = await readFile(fileURLToPath(import.meta.resolve(SAMPLE)));
  const dataset = await runJob<Dataset>('datasets?name=penguins&wait=60', file);
  console.log(`\n1. Uploaded the Palmer penguins (Gorman, Palmer Station LTER): ${dataset.rowCount} rows`);

  const profile = await call<Profile>('datasets/penguins/profile?wait=60');
  console.log(
    `\n2. Profile\n${formatTable(profile.columns, ['name', 'type', 'missing', 'distinct', 'mean', 'stddev', 'min', 'max'])}`,
  );

  const train = {
    dataset: 'penguins',
    name: 'species',
    target: 'species',
    algorithm: 'LOGISTIC_REGRESSION',
    params: { alpha: 0.01 },
  };
  const { algorithm, metrics } = await runJob<Model>('jobs?wait=60', { train });
  console.log(
    `\n3. Trained ${algorithm} for species: accuracy ${metrics.test?.accuracy?.toFixed(3)} on ${metrics.test?.rowCount} held-out rows`,
  );

  const [{ prediction, probabilities }] = (
    await call<Predictions>('models/species/predict', { rows: [PENGUIN] })
  ).predictions;
  console.log(
    `\n4. Prediction for ${JSON.stringify(PENGUIN)}: ${String(prediction)}\n${formatTable(probabilities ?? [], ['label', 'probability'])}`,
  );

  console.log(`\nStill serving; Ctrl-C stops it.\n  URL: ${url}\n  Key: ${key}`);
  console.log(`  Try: curl -H "Authorization: Bearer ${key}" ${url}/v1/models/species`);
}
