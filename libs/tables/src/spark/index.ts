export { checkSparkSteps } from './check-steps.js';
export { checkSparkQuery, runSparkQuery } from './query.js';
export { checkWithSpark, releaseSession, STRICT, withSpark } from './sessions.js';
export { SparkEngine } from './spark-engine.js';
