import { flightsFile, STUDY_ROWS } from '../data/flights.mjs';
import { requireSameTables } from '../harness/agreement.mjs';
import { withWarmService } from '../harness/assay.mjs';
import { Comparison, summarize } from '../harness/comparison.mjs';
import { atMost } from '../harness/figures.mjs';
import { duckdbPeer, pythonPeer } from '../harness/peers.mjs';
import { measureStages } from '../harness/stages.mjs';
import { Study } from '../harness/study.mjs';

const AGGREGATES = ['fares-by-cabin', 'fares-by-airline-complete'];
const DESCRIBED = ['baseFare', 'totalFare', 'seatsRemaining', 'totalTravelDistance'];
// A profile is left out: it counts each distinct value, in memory up to its limit.
const STREAMING_STAGES = ['upload', 'ingest', 'steps', 'aggregates'];
const MAX_TIME_GROWTH = 12;
const MAX_MEMORY_GROWTH = 1.2;

/** Assay's runs so far, by their rows, so that `growth` need not repeat those of `flights`. */
const runsByRows = new Map();

async function runStudy(rows) {
  const csv = await flightsFile(rows);
  const run = await withWarmService(async (service) => {
    const study = new Study(service, 'flights');
    const { result: profile, ...cost } = await measureStages(service, async (stage) => {
      const job = await stage('upload', () => service.send('itineraries', [csv]));
      const { id } = await stage('ingest', () => service.resultOf(job));
      const described = await stage('profile', () => service.client.datasets.profile(id));
      await stage('steps', () => study.make('flights'));
      await stage('aggregates', () => study.make(...AGGREGATES));
      return described;
    });
    const description = profile.columns
      .filter(({ name }) => DESCRIBED.includes(name))
      .map(({ name, count, mean, stddev, min, max }) => [name, count, mean, stddev, min, max]);
    const { rows: totals } = await service.client.datasets.aggregate(study.done.flights.datasetId, {
      groupBy: [],
      metrics: [{ fn: 'SUM', column: 'seconds' }],
    });
    return {
      ...cost,
      output: { description, seconds: totals.map(Object.values), ...(await study.tables(AGGREGATES)) },
    };
  });
  runsByRows.set(rows, [...(runsByRows.get(rows) ?? []), run]);
  return run;
}

export async function flights(options) {
  const rows = options.scaled(STUDY_ROWS);
  const input = { csv: await flightsFile(rows), described: DESCRIBED };
  const comparison = await Comparison.run(options, {
    assay: () => runStudy(rows),
    peers: {
      DuckDB: duckdbPeer('flights', input),
      pandas: pythonPeer('pandas_flights', 'study', input),
      PySpark: pythonPeer('spark_flights', 'study', input),
    },
    agree: requireSameTables,
  });
  return {
    title: `the flight study, ${rows} rows`,
    ...comparison.report(
      comparison.timeTarget(0.25, 'PySpark'),
      comparison.timeTarget(0.4, 'pandas'),
      comparison.timeTarget(1.5, 'DuckDB'),
      comparison.memoryTarget(2),
    ),
  };
}

export async function growth({ scaled, rounds }) {
  const sizes = [Math.round(scaled(STUDY_ROWS) / 10), scaled(STUDY_ROWS)];
  for (const rows of sizes) while ((runsByRows.get(rows)?.length ?? 0) < rounds) await runStudy(rows);
  const [small, large] = sizes.map((rows) => summarize(runsByRows.get(rows)));
  const peakOf = ({ stages }) => Math.max(...STREAMING_STAGES.map((name) => stages[name].peakBytes));
  return {
    title: 'the flight study, at ten times the rows',
    costs: { [`${sizes[0]} rows`]: small, [`${sizes[1]} rows`]: large },
    figures: [
      atMost('growth of the time', large.seconds / small.seconds, MAX_TIME_GROWTH),
      atMost('growth of the streaming jobs’ peak memory', peakOf(large) / peakOf(small), MAX_MEMORY_GROWTH),
    ],
  };
}
