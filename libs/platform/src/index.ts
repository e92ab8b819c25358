export type { ChildJobBroker, TaskControls } from './compute/compute-process.js';
export { ComputePool } from './compute/compute-pool.js';
export type { Database, Transaction } from './database/database.js';
export {
  type ApiKey as ApiKeyRow,
  type Dataset as DatasetRow,
  type Job as JobRow,
  type Model as ModelRow,
  Prisma,
  type Project as ProjectRow,
  type Schedule as ScheduleRow,
  type Upload as UploadRow,
  type Webhook as WebhookRow,
  type Workflow as WorkflowRow,
} from './database/generated/client.js';
export { dumpDatabase, loadDatabase, splitDumpLine } from './database/dump.js';
export { JobSignals } from './database/job-signals.js';
export { connect as connectToDatabase } from './database/prepare-database.js';
export { explainFailure } from './failure.js';
export { createLogger, type Logger } from './logger.js';
export { nestLogger } from './nest-logger.js';
export { chooseObjectStore } from './objects/choose-store.js';
export { FolderStore } from './objects/folder-store.js';
export { type CachedFiles, ObjectCache } from './objects/object-cache.js';
export { ObjectNotFoundError, type ObjectStore, type StoredObject } from './objects/object-store.js';
export { PACKAGE_ROOT } from './package-root.js';
export { Platform } from './platform.js';
export { DATABASE, LOGGER, OBJECT_STORE, providersOf, SETTINGS } from './providers.js';
export { type FlowNode, FlowQueue } from './queue/flow-queue.js';
export { type ChildDelivery, type Delivery, JobQueue, type QueuedJob } from './queue/job-queue.js';
export { TickQueue } from './queue/tick-queue.js';
export { Readiness } from './readiness.js';
export { Scratch } from './scratch.js';
export { MEBIBYTE, readSettings, type Settings } from './settings.js';
export { repeat, withinDeadline } from './timing.js';
export { BUILD_ID } from './build-id.js';
