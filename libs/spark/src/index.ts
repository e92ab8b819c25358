export { type Field, type SparkType } from './data-types.js';
export { SparkConnection, type SparkTarget } from './session.js';
export type { Expression, Relation } from './protocol.js';
