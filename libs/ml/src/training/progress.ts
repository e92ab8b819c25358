import type { Progress } from '../estimators/estimator.js';

const MIN_REPORTED_STEP = 0.01;

/** Reports only increases of at least 1%, so that progress never goes back and never floods its listener. */
export function throttleProgress(onProgress: Progress): Progress {
  let reported = 0;
  return (fraction) => {
    if (fraction >= Math.min(1, reported + MIN_REPORTED_STEP) && reported < 1)
      onProgress((reported = fraction));
  };
}

/** The progress of one stage, as part of the whole. */
export function stage(onProgress: Progress, from: number, to: number): Progress {
  return (fraction) => onProgress(from + (to - from) * fraction);
}
