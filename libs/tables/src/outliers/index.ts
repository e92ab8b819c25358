export { applyFences, type FenceOutcome } from './apply-fences.js';
export { applyVerdicts, type VerdictChunk } from './apply-scores.js';
export { findIdColumns } from './id-columns.js';
export { countGaps } from './count-missing.js';
