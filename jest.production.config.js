// The suites that depend on the production shape: objects in S3, queues in Redis, and the API and the worker
// as separate processes. The others would run the same code as they do on the embedded stack.
import { runOptions, shared, withService } from './jest.config.js';

const SUITES = [
  'compatibility/*',
  'e2e/access/quotas',
  'e2e/api/idempotency',
  // Runs one job of each kind.
  'e2e/api/schemas',
  'e2e/datasets/analysis',
  'e2e/datasets/datasets',
  'e2e/datasets/reading',
  'e2e/datasets/upload*',
  'e2e/datasets/widening',
  'e2e/jobs/child-jobs',
  'e2e/jobs/job-life-cycle',
  'e2e/jobs/schedule*',
  'e2e/jobs/workflows',
  'e2e/models/models',
  'e2e/models/online-freshness',
  'e2e/operations/backup',
  'e2e/operations/operations',
  'e2e/operations/outage',
  'e2e/operations/start-up',
  'e2e/storage/*',
  'e2e/studies/main-job',
];

export default {
  ...runOptions,
  projects: [
    { ...shared, displayName: 'unit', testMatch: ['<rootDir>/{apps,libs}/*/test/**/*.production-spec.ts'] },
    {
      ...withService,
      displayName: 'e2e',
      testMatch: SUITES.map((suite) => `<rootDir>/test/${suite}.{e2e,slow}-spec.ts`),
    },
  ],
};
