import type { ParamsOf } from '#contract';
import type { Fit, Progress, TrainingData } from '../estimators/estimator.js';
import { Arena } from '../kernels/arena.js';
import { runInParallel } from '../kernels/threads.js';
import { sum } from '../numbers.js';
import { stage } from '../training/progress.js';
import { type BinnedTable, binTable, withBinsByRow } from './binned-table.js';
import { Booster } from './booster.js';
import { Random } from '../random.js';
import type { Ensemble, Tree } from './ensemble.js';
import { fitOf } from './ensemble-estimator.js';
import { TreeGrower } from './grower.js';
import type { GrowthRules } from './growth-rules.js';
import { earlyStoppingSets, earlyStoppingSetCount } from './early-stopping-sets.js';
import { joinTrees } from './join-trees.js';
import { estimateTreeBytes } from './memory.js';
import { objectiveFor } from './objectives.js';
import { outputsOf } from './predict.js';
import {
  checkThreshold,
  featuresPerSplitOf,
  minRowsPerLeafOf,
  outputCountOf,
  type DataShape,
} from './tree-params.js';

type BoostingParams = ParamsOf<'GRADIENT_BOOSTING'>;

/**
 * Smaller data cannot spare validation rows and is quick to fit, so it is refitted on all rows once the best
 * round is known.
 */
const REFIT_BELOW_ROWS = 2000;
const MIN_HESSIAN_PER_LEAF = 1e-3;
const MIN_ROWS_PER_CATEGORY = 10;
/**
 * The largest leaf value, in log odds. A Newton step is huge where the model is confidently wrong, as it is
 * at first for a rare class.
 */
const MAX_CLASS_STEP = 10;
/** A round must lower the validation loss by this fraction of the loss after the first round. */
const MIN_IMPROVEMENT = 1e-7;
const BINNING_PROGRESS = 0.05;

export function fitBoosting(
  data: TrainingData,
  params: BoostingParams,
  onProgress: Progress,
): Promise<Fit<Ensemble>> {
  return Arena.use((arena) => fitIn(arena, data, params, onProgress));
}

async function fitIn(
  arena: Arena,
  data: TrainingData,
  params: BoostingParams,
  onProgress: Progress,
): Promise<Fit<Ensemble>> {
  checkThreshold(data, params);
  const random = new Random(data.seed);
  const table = await binTable(
    arena,
    data,
    params.maxBins,
    random.fork(),
    stage(onProgress, 0, BINNING_PROGRESS),
  );
  const rules = rulesOf(data, params, table);
  const grower = new TreeGrower(arena, withBinsByRow(arena, table), rules, runInParallel);
  const objective = objectiveFor(data, table.target);
  const boosterWithout = (heldOut: Int32Array): Booster =>
    new Booster(arena, grower, objective, heldOut, params.rowFraction, random.fork());
  const sets =
    params.earlyStoppingRounds > 0
      ? earlyStoppingSets(
          table.target,
          data.labels?.length ?? null,
          params.earlyStoppingFraction,
          random.fork(),
        )
      : [];
  const fitsOnAll = sets.length !== 1 || data.rowCount < REFIT_BELOW_ROWS;
  const searched =
    BINNING_PROGRESS + ((1 - BINNING_PROGRESS) * sets.length) / (sets.length + Number(fitsOnAll));

  const validators = sets.map(boosterWithout);
  const search =
    validators.length > 0
      ? searchRounds(validators, params, stage(onProgress, BINNING_PROGRESS, searched))
      : null;
  const roundCount = search?.length ?? params.treeCount;
  const booster = search && !fitsOnAll ? validators[0] : boosterWithout(new Int32Array(0));
  const rounds = search && !fitsOnAll ? search : boost(booster, roundCount, stage(onProgress, searched, 1));
  onProgress(1);
  const scale = data.labels ? 'LOG_ODDS' : 'VALUE';
  const state: Ensemble = {
    scale,
    base: objective.base,
    divisor: 1,
    threshold: params.threshold,
    ...joinTrees(rounds.flat()),
  };
  const fit = fitOf(state, roundCount < params.treeCount);
  // The booster's scores can serve as training predictions unless rounds were dropped. Multiclass scores
  // would take too much memory.
  if (booster.roundCount !== roundCount || booster.scores.length > 1) return fit;
  const sums = booster.scores[0].slice();
  return { ...fit, predictTraining: (from, to) => outputsOf(state, [sums.slice(from, to)]) };
}

export function estimateBoostingBytes(shape: DataShape, params: BoostingParams): number {
  const outputCount = outputCountOf(shape);
  const boosterCount =
    params.earlyStoppingRounds > 0 ? earlyStoppingSetCount(shape.rowCount, params.earlyStoppingFraction) : 1;
  return estimateTreeBytes(shape, params, {
    treeCount: params.treeCount * outputCount,
    leafWidth: 1,
    rowsPerTree: shape.rowCount * params.rowFraction,
    // Each booster's scores and rows, the probabilities of softmax, and the lists that rows are held out from.
    bytesPerRow: boosterCount * (8 * outputCount + 4) + (outputCount > 1 ? 8 * outputCount : 0) + 8,
  });
}

function boost(booster: Booster, roundCount: number, onProgress: Progress): Tree[][] {
  return Array.from({ length: roundCount }, (_, round) => {
    onProgress(round / roundCount);
    return booster.addRound();
  });
}

/**
 * Early stopping: trains the boosters in lockstep, and returns the first one's rounds up to the lowest total
 * validation loss.
 */
function searchRounds(boosters: Booster[], params: BoostingParams, onProgress: Progress): Tree[][] {
  const rounds: Tree[][] = [];
  let [bestCount, bestLoss, margin] = [0, Infinity, 0];
  while (rounds.length < params.treeCount && rounds.length - bestCount < params.earlyStoppingRounds) {
    rounds.push(boosters.map((booster) => booster.addRound())[0]);
    const loss = sum(boosters.map((booster) => booster.heldOutLoss()));
    if (rounds.length === 1) margin = MIN_IMPROVEMENT * loss;
    if (rounds.length === 1 || loss < bestLoss - margin) [bestCount, bestLoss] = [rounds.length, loss];
    onProgress(rounds.length / params.treeCount);
  }
  return rounds.slice(0, bestCount);
}

function rulesOf(shape: DataShape, params: BoostingParams, table: BinnedTable): GrowthRules {
  const minRowsPerLeaf = minRowsPerLeafOf(shape, params);
  return {
    leafWidth: 1,
    maxDepth: params.maxDepth,
    maxLeaves: params.maxLeaves,
    minRowsPerLeaf,
    minWeightPerLeaf: MIN_HESSIAN_PER_LEAF,
    minRowsPerCategory: Math.min(MIN_ROWS_PER_CATEGORY, minRowsPerLeaf),
    featuresPerSplit: featuresPerSplitOf(shape, params, table.varying.length),
    l2: params.l2,
    maxStep: shape.labels ? MAX_CLASS_STEP : Infinity,
    learningRate: params.learningRate,
    splitsUntilPure: false,
  };
}
