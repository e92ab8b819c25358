export { type Field, type SparkType } from './data-types.js';
export { SparkConnection, type SparkTarget } from './connection.js';
export type { Expression, Relation } from './protocol.js';
