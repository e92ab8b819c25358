export { AssayClient } from './client.js';
export type { PageOptions } from './collection.js';
export type { ClientOptions } from './transport.js';
export { AssayError, type ClientErrorCode, JobFailedError } from './errors.js';
export type * from './types.js';
export type { UploadFile, UploadOptions } from './upload.js';
export type { WaitOptions } from './wait.js';
export type { SubmitOptions } from './jobs.js';
