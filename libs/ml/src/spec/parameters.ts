import { AssayError, ModelParams, type TrainParams } from '#contract';

type AllParams = Required<TrainParams>;
export type ParamName = keyof AllParams;
export type Params<Name extends ParamName> = Pick<AllParams, Name>;

interface Limits {
  min?: number;
  max?: number;
  /** Whether the limits themselves are refused. */
  exclusive?: boolean;
}

/** The parameters that an algorithm takes, with their defaults and limits. */
export type ParamTable<Name extends ParamName = never> = {
  [Key in Name]: Limits & { default: AllParams[Key] };
};

export const PREPROCESSING_PARAMS: ParamTable<'maxCategories'> = {
  maxCategories: { default: 100, min: 2, max: 2000 },
};

export type AnyTable = Partial<ParamTable<ParamName>>;

export function checkParams(
  given: TrainParams | undefined,
  table: AnyTable,
  algorithm: string,
  field = 'params',
): void {
  for (const [name, value] of Object.entries(given ?? {})) {
    if (value === undefined) continue;
    const limits = table[name as ParamName];
    if (!limits) {
      throw new AssayError(
        'INVALID_PARAMETER',
        `${field}.${name}: ${algorithm} does not take this parameter; got ${value}. ` +
          `It takes ${Object.keys(table).join(', ')}.`,
      );
    }
    if (typeof value === 'number' && !isWithin(value, limits)) {
      throw new AssayError(
        'INVALID_PARAMETER',
        `${field}.${name}: must be ${describe(limits)}; got ${value}.`,
      );
    }
  }
}

export function withDefaults<Name extends ParamName>(
  given: TrainParams | undefined,
  table: ParamTable<Name>,
): Params<Name> {
  const names = Object.keys(table) as Name[];
  return Object.fromEntries(
    names.map((name) => [name, given?.[name] ?? table[name].default]),
  ) as Params<Name>;
}

export function reportParams(used: TrainParams): ModelParams {
  const names = Object.keys(ModelParams.shape) as ParamName[];
  return Object.fromEntries(names.map((name) => [name, used[name] ?? null])) as ModelParams;
}

function isWithin(value: number, { min = -Infinity, max = Infinity, exclusive }: Limits): boolean {
  return exclusive ? value > min && value < max : value >= min && value <= max;
}

function describe({ min, max, exclusive }: Limits): string {
  const lower = min === undefined ? [] : [`${exclusive ? 'above' : 'at least'} ${min}`];
  const upper = max === undefined ? [] : [`${exclusive ? 'below' : 'at most'} ${max}`];
  return [...lower, ...upper].join(' and ');
}
