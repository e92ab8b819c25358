export * from './column-facts.js';
export * from './columns.js';
export * from './conditions.js';
export * from './file-stats.js';
export * from './merge-plan.js';
export * from './read-plan.js';
export * from './table.js';
