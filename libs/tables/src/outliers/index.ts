export { applyFences, type FenceOutcome } from './apply-fences.js';
export { applyVerdicts, type VerdictChunk } from './apply-verdicts.js';
export { findIdColumns } from './id-columns.js';
export { countGaps } from './count-gaps.js';
