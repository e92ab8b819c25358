export { judgeByDensity } from './density-judge.js';
export { forestJudge } from './forest-judge.js';
