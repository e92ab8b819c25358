const NEWTON_STEPS = 8;

export interface Quadrature {
  points: Float64Array;
  weights: Float64Array;
}

/** Integrates a polynomial of degree below `2 * count` over [0, 1] exactly. No point is 0 or 1. */
export function gaussLegendre(count: number): Quadrature {
  const [points, weights] = [new Float64Array(count), new Float64Array(count)];
  for (let index = 0; index < count; index++) {
    let root = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      let [value, previous] = [root, 1];
      for (let degree = 2; degree <= count; degree++) {
        [value, previous] = [((2 * degree - 1) * root * value - (degree - 1) * previous) / degree, value];
      }
      slope = (count * (root * value - previous)) / (root * root - 1);
      root -= value / slope;
    }
    points[index] = (1 - root) / 2;
    weights[index] = 1 / ((1 - root * root) * slope * slope);
  }
  return { points, weights };
}
