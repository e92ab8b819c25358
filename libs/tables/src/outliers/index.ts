export { applyFences, type FenceOutcome } from './apply-fences.js';
export { applyScores, type ScoreChunk } from './apply-scores.js';
export { findIdColumns } from './id-columns.js';
export { countMissing } from './count-missing.js';
