import { startService } from './service.js';

/** The service that most suites share. Each works in a project of its own. */
export default async function setUp() {
  const service = await startService();
  globalThis.sharedService = service;
  process.env.ASSAY_TEST_SERVICE = JSON.stringify({ url: service.url, env: service.env });
}
