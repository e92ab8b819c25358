export * from './errors.js';
export * from './model-report.js';
export * from './names.js';
export * from './parse.js';
export * from './schema.js';
export * from './suggest.js';
export * from './table.js';
export * from './train-spec.js';
