import { flightsFile, STUDY_ROWS } from '../data/flights.mjs';
import { requireSame } from '../harness/agreement.mjs';
import { withWarmService } from '../harness/assay.mjs';
import { Comparison } from '../harness/comparison.mjs';
import { duckdbPeer } from '../harness/peers.mjs';
import { measure } from '../harness/process-tree.mjs';

export async function ingest(options) {
  const rows = options.scaled(STUDY_ROWS);
  const csv = await flightsFile(rows);
  const comparison = await Comparison.run(options, {
    assay: () =>
      withWarmService(async (service) => {
        const { result: job } = await service.measure(() => service.send('itineraries', [csv]));
        const { result, ...cost } = await measure(service.pid, () => service.resultOf(job));
        // The job began a moment before the upload's response came.
        const { createdAt, endedAt } = await service.client.jobs.get(job.id);
        return {
          ...cost,
          seconds: (Date.parse(endedAt) - Date.parse(createdAt)) / 1000,
          output: result.rowCount,
        };
      }),
    peers: { DuckDB: duckdbPeer('ingest', { csv }) },
    agree: (ours, theirs) => requireSame('the rows', ours, theirs),
  });
  return {
    title: `a CSV of ${rows} flights to Parquet`,
    ...comparison.report(comparison.timeTarget(1.3, 'DuckDB')),
  };
}
