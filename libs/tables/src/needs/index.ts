// What a task will read of its tables, found from their columns alone, so that only those files are fetched.
export { needOfFilter } from './of-filter.js';
export { needsOfQuery } from './of-query.js';
export { needOfSteps } from './of-steps.js';
