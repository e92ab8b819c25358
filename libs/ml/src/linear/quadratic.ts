import { range } from '../numbers.js';
import { addScaled } from './vectors.js';
import type { StoppingCriteria } from './penalty.js';
import { TriangularFactor } from './triangular-factor.js';

/** A column is singular if less than this fraction of its squared norm is left: the rest is rounding error. */
export const SINGULAR_TOLERANCE = 1e-14;
/** An exact solve costs about one sweep per this many weights, which sets how often it is tried. */
const WEIGHTS_PER_SWEEP_BETWEEN_SOLVES = 50;

/** `gradientᵀd + dᵀ hessian d / 2 + Σ l1 × |start + d|`, for a step d from the start. */
export interface Quadratic {
  hessian: Float64Array;
  gradient: Float64Array;
  l1: Float64Array;
}

/**
 * Coordinate descent finds which weights are zero. It converges slowly on correlated features, so the
 * non-zero weights are periodically solved for exactly.
 */
export function minimizeQuadratic(
  problem: Quadratic,
  start: Float64Array,
  { maxIterations, tolerance }: StoppingCriteria,
): { weights: Float64Array; converged: boolean } {
  const descent = new CoordinateDescent(problem, start);
  const sweepsPerSolve = Math.ceil(start.length / WEIGHTS_PER_SWEEP_BETWEEN_SOLVES);
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const hasConverged = descent.sweep() <= tolerance;
    if (!hasConverged && iteration % sweepsPerSolve !== 0) continue;
    const isExact = descent.solveNonZero();
    if ((hasConverged || isExact) && descent.sweep() <= tolerance)
      return { weights: descent.weights, converged: true };
  }
  return { weights: descent.weights, converged: false };
}

class CoordinateDescent {
  readonly weights: Float64Array;
  private readonly gradient: Float64Array;
  private readonly size: number;

  constructor(
    private readonly problem: Quadratic,
    start: Float64Array,
  ) {
    this.weights = start.slice();
    this.gradient = problem.gradient.slice();
    this.size = start.length;
  }

  /** Minimises along each weight in turn, and returns a measure of the gain. */
  sweep(): number {
    const { weights, gradient, size } = this;
    const { hessian, l1 } = this.problem;
    let gain = 0;
    for (let index = 0; index < size; index++) {
      const curvature = hessian[index * size + index];
      if (curvature <= 0) continue;
      const unshrunk = curvature * weights[index] - gradient[index];
      const best =
        Math.abs(unshrunk) <= l1[index] ? 0 : (unshrunk - Math.sign(unshrunk) * l1[index]) / curvature;
      gain += curvature * (best - weights[index]) ** 2;
      this.set(index, best);
    }
    return gain;
  }

  /**
   * Steps towards the exact solution for the active set. Returns false if the step stopped early because a
   * weight reached zero.
   */
  solveNonZero(): boolean {
    const { weights, gradient, size } = this;
    const { hessian, l1 } = this.problem;
    const active = range(size).filter((index) => weights[index] !== 0 || l1[index] === 0);
    const reduced = new Float64Array(active.length ** 2);
    active.forEach((row, i) =>
      active.forEach((column, j) => (reduced[i * active.length + j] = hessian[row * size + column])),
    );
    const negativeGradient = Float64Array.from(
      active,
      (index) => -gradient[index] - Math.sign(weights[index]) * l1[index],
    );
    const step = TriangularFactor.cholesky(reduced, active.length, SINGULAR_TOLERANCE).solve(
      negativeGradient,
    );
    const stepsToZero = active.map((index, i) =>
      l1[index] > 0 && weights[index] * step[i] < 0 ? -weights[index] / step[i] : Infinity,
    );
    const length = Math.min(1, ...stepsToZero);
    active.forEach((index, i) =>
      this.set(index, stepsToZero[i] === length ? 0 : weights[index] + length * step[i]),
    );
    return length === 1;
  }

  private set(index: number, value: number): void {
    const change = value - this.weights[index];
    if (change !== 0) addScaled(this.gradient, 0, this.problem.hessian, index * this.size, this.size, change);
    this.weights[index] = value;
  }
}
