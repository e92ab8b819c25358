export { judgeByDensity } from './dbscan-detector.js';
export { forestJudge } from './isolation-forest-detector.js';
