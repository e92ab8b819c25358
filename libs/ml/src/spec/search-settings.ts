import { Random } from '../random.js';
import {
  ALL_PARAMS,
  AssayError,
  MAX_SEARCH_SETTINGS,
  type ParamName,
  type ParamValue,
  type Search,
  type TrainParams,
} from '#contract';
import { range } from '../numbers.js';

const DEFAULT_DRAWS = 20;
const DEFAULT_STEPS = 5;
/** Keeps 0.1 from becoming 0.10000000000000002. */
const SHOWN_DIGITS = 12;

interface Choices {
  values?: ParamValue[];
  min?: number;
  max?: number;
  scale?: 'LINEAR' | 'LOG';
  steps?: number;
}

interface Axis {
  name: ParamName;
  /** Includes the ends of a range. */
  grid: ParamValue[];
  draw(quantile: number): ParamValue;
}

const invalidParameter = (message: string): AssayError => new AssayError('INVALID_PARAMETER', message);

export function searchAxes(search: Search, fixed: TrainParams = {}): Axis[] {
  const axes = Object.entries<Choices | undefined>(search.params).flatMap(([name, choices]) =>
    choices ? [axisOf(name as ParamName, choices)] : [],
  );
  if (axes.length === 0) throw invalidParameter('search.params: name at least one parameter to vary.');
  const twice = axes.find(({ name }) => fixed[name] !== undefined);
  if (twice) throw invalidParameter(`search.params.${twice.name}: it is also set in params. Omit one.`);
  return axes;
}

/** The distinct settings to try, in order. */
export function searchSettings(search: Search, axes: readonly Axis[], seed: number): TrainParams[] {
  if (search.method === 'GRID') return gridOf(axes, search.count);
  const random = new Random(seed);
  const count = search.count ?? DEFAULT_DRAWS;
  const settings = new Map<string, TrainParams>();
  // A space may hold fewer settings than were asked for.
  for (let draws = 0; settings.size < count && draws < count * 50; draws++) {
    const setting = Object.fromEntries(axes.map((axis) => [axis.name, axis.draw(random.nextFloat())]));
    settings.set(JSON.stringify(setting), setting);
  }
  return [...settings.values()];
}

function gridOf(axes: readonly Axis[], count: number | undefined): TrainParams[] {
  const size = axes.reduce((product, { grid }) => product * grid.length, 1);
  if (size > (count ?? MAX_SEARCH_SETTINGS)) {
    const limit = count ? `search.count is ${count}` : `the maximum is ${MAX_SEARCH_SETTINGS}`;
    throw invalidParameter(
      `search: the grid has ${size} settings, and ${limit}. List fewer values, or use the method RANDOM.`,
    );
  }
  return axes.reduce<TrainParams[]>(
    (settings, { name, grid }) =>
      settings.flatMap((setting) => grid.map((value) => ({ ...setting, [name]: value }))),
    [{}],
  );
}

function axisOf(name: ParamName, { values, min, max, scale, steps }: Choices): Axis {
  const field = `search.params.${name}`;
  if (values && [min, max, scale, steps].every((part) => part === undefined)) {
    const grid = [...new Set(values)];
    return { name, grid, draw: (quantile) => grid[Math.floor(quantile * grid.length)] };
  }
  if (values || min === undefined || max === undefined)
    throw invalidParameter(`${field}: give either values, or min and max.`);
  if (min > max) throw invalidParameter(`${field}: min must not be above max; got ${min} and ${max}.`);
  if (scale === 'LOG' && min <= 0)
    throw invalidParameter(`${field}: a LOG range needs a min above 0; got ${min}.`);
  const isWhole = ALL_PARAMS[name].kind === 'integer';
  const between = (low: number, high: number, quantile: number): number => {
    const value = scale === 'LOG' ? low * (high / low) ** quantile : low + (high - low) * quantile;
    return Math.min(
      max,
      Math.max(min, isWhole ? Math.round(value) : Number(value.toPrecision(SHOWN_DIGITS))),
    );
  };
  const count = steps ?? DEFAULT_STEPS;
  // Without a margin, rounding would make the ends of an integer range half as likely as the other values.
  const margin = isWhole ? 0.5 : 0;
  return {
    name,
    grid: [...new Set(range(count).map((step) => between(min, max, step / (count - 1))))],
    draw: (quantile) => between(min - margin, max + margin, quantile),
  };
}
