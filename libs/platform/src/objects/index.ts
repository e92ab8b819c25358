export * from './folder-store.js';
export * from './object-cache.js';
export * from './object-store.js';
export * from './s3-store.js';
export type { S3Settings } from './s3-connection.js';
