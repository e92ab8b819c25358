import { startService } from '../support/service.js';
import { startCluster } from './cluster.js';

/** Starts a cluster, unless ASSAY_TEST_SPARK describes one that is running. */
export default async function setUp() {
  const started = process.env.ASSAY_TEST_SPARK ? undefined : await startCluster(process.env);
  process.env.ASSAY_TEST_SPARK ??= JSON.stringify(started.cluster);
  const { url, token } = JSON.parse(process.env.ASSAY_TEST_SPARK);
  const service = await startService({ ASSAY_SPARK_URL: `${url}/;token=${token}` }).catch(async (error) => {
    await started?.stop();
    throw error;
  });
  globalThis.stopSparkSuite = () => {
    // A job that fails with INTERNAL has the details only in the worker's log.
    for (const [line] of service.worker.output.matchAll(/^.*"INTERNAL".*$/gm)) console.error(line);
    return service.remove().finally(() => started?.stop());
  };
  process.env.ASSAY_TEST_SERVICE = JSON.stringify({ url: service.url, env: service.env });
}
