export * from './data-folder-lock.js';
export * from './embedded-postgres.js';
