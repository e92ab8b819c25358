export { detectWithDbscan } from './dbscan-detector.js';
export { isolationForestScorer } from './isolation-forest-detector.js';
