import { shared } from '../../jest.config.js';

export default {
  ...shared,
  rootDir: '../..',
  testMatch: ['<rootDir>/test/spark/*.spark-spec.ts'],
  globalSetup: '<rootDir>/test/spark/global-setup.js',
  globalTeardown: '<rootDir>/test/spark/global-teardown.js',
  testTimeout: 600_000,
  // The suites share one cluster, and one of them kills a worker of it.
  maxWorkers: 1,
  maxConcurrency: 3,
  verbose: true,
};
