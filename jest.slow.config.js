// Suites that are slow by nature: large inputs, public data, memory limits, restarts and real waits.
import { runOptions, shared, withService } from './jest.config.js';

export default {
  ...runOptions,
  projects: [
    { ...shared, displayName: 'unit', testMatch: ['<rootDir>/{apps,libs}/*/test/**/*.slow-spec.ts'] },
    { ...withService, displayName: 'e2e', testMatch: ['<rootDir>/test/**/*.slow-spec.ts'] },
  ],
};
