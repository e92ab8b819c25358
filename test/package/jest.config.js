import { shared } from '../../jest.config.js';

export default {
  ...shared,
  rootDir: '../..',
  testMatch: ['<rootDir>/test/package/*.package-spec.ts'],
  testTimeout: 900_000,
  verbose: true,
};
