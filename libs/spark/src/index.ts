export { type Field, type SparkType } from './data-types.js';
export { SparkSession, type SparkTarget } from './session.js';
export type { Expression, Relation } from './protocol.js';
