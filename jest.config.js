import { availableParallelism } from 'node:os';

export const shared = {
  testEnvironment: '<rootDir>/test/support/environment.js',
  extensionsToTreatAsEsm: ['.ts'],
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: {
            legacyDecorator: true,
            decoratorMetadata: true,
            // The two slow globals that the environment cannot shadow.
            optimizer: { simplify: false, globals: { envs: [], vars: { Infinity: '1 / 0', NaN: '0 / 0' } } },
          },
        },
      },
    ],
  },
  moduleNameMapper: {
    '^#(catalog|client|compute|contract|formats|manifest|ml|platform|spark|tables)$':
      '<rootDir>/libs/$1/src/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/.assay', '<rootDir>/.tools'],
};

/** A project whose suites share one running service. */
export const withService = {
  ...shared,
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
};

export const runOptions = {
  testTimeout: 120_000,
  // Jest would leave a core free, and so run in band on two. More than one a core starves the timed tests.
  maxWorkers: Math.min(availableParallelism(), 4),
  // Jest never frees a suite's ES modules, and a worker slows as its heap grows.
  workerIdleMemoryLimit: '700MB',
};

export default {
  ...runOptions,
  projects: [
    {
      ...shared,
      displayName: 'unit',
      testMatch: ['<rootDir>/{apps,libs}/*/test/**/*.spec.ts', '<rootDir>/test/tools/**/*.spec.ts'],
    },
    { ...withService, displayName: 'e2e', testMatch: ['<rootDir>/test/**/*.e2e-spec.ts'] },
  ],
};
