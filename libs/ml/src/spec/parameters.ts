import {
  ALL_PARAMS,
  AssayError,
  type ModelParams,
  type NumberParam,
  type Param,
  type ParamTable,
  type ParamValue,
  type TrainParams,
} from '#contract';

/** Values of parameters, by name. */
type Values = Readonly<Record<string, ParamValue | undefined>>;

/** Throws if a parameter is not in the algorithm's table, or its value is out of range. */
export function checkParams(
  given: Values | undefined,
  table: ParamTable,
  algorithm: string,
  field = 'params',
): void {
  for (const [name, value] of Object.entries(given ?? {})) {
    if (value === undefined) continue;
    if (!Object.hasOwn(table, name)) {
      throw new AssayError(
        'INVALID_PARAMETER',
        `${field}.${name}: ${algorithm} does not take this parameter; got ${value}. ` +
          `It takes ${Object.keys(table).join(', ')}.`,
      );
    }
    const requirement = unmetRequirement(value, table[name]);
    if (requirement)
      throw new AssayError('INVALID_PARAMETER', `${field}.${name}: must be ${requirement}; got ${value}.`);
  }
}

/** A value for every parameter in the table, and for no other. */
export function withDefaults(given: Values | undefined, table: ParamTable): Values {
  return Object.fromEntries(
    Object.entries(table).map(([name, param]) => [name, given?.[name] ?? param.default]),
  );
}

export function reportParams(used: TrainParams): ModelParams {
  const values: Values = used;
  return Object.fromEntries(
    Object.keys(ALL_PARAMS).map((name) => [name, values[name] ?? null]),
  ) as ModelParams;
}

/** The schema has already checked that the value is of the parameter's kind. */
function unmetRequirement(value: ParamValue, param: Param): string | undefined {
  switch (param.kind) {
    case 'number':
    case 'integer':
      return isWithin(Number(value), param) ? undefined : describeLimits(param);
    case 'enum':
      return param.values.includes(String(value)) ? undefined : `one of ${param.values.join(', ')}`;
    case 'boolean':
      return undefined;
  }
}

function isWithin(value: number, { min = -Infinity, max = Infinity, exclusive }: NumberParam): boolean {
  return exclusive ? value > min && value < max : value >= min && value <= max;
}

function describeLimits({ min, max, exclusive }: NumberParam): string {
  const lower = min === undefined ? [] : [`${exclusive ? 'above' : 'at least'} ${min}`];
  const upper = max === undefined ? [] : [`${exclusive ? 'below' : 'at most'} ${max}`];
  return [...lower, ...upper].join(' and ');
}
