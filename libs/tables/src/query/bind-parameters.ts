import { AssayError, quote, type QuerySpec } from '#contract';
import type { Bindings, Session } from '../engine/session.js';
import { foldCase } from '../sql/quoting.js';
import { typedValue } from './typed-value.js';

type Parameters = NonNullable<QuerySpec['parameters']>;

const invalid = (message: string): AssayError => new AssayError('INVALID_PARAMETER', message);

/** By name or number, in lower case. */
export function indexParameters(parameters: Parameters): Map<string, Parameters[number]> {
  const given = new Map<string, Parameters[number]>();
  let position = 0;
  for (const parameter of parameters) {
    const key = foldCase(parameter.name?.replace(/^\$/, '') ?? String(++position));
    if (given.has(key)) throw invalid(`The parameter ${quote(`$${key}`)} is given twice.`);
    given.set(key, parameter);
  }
  return given;
}

/** Pairs each placeholder of a query with exactly one of the given parameters. */
export async function bindParameters(
  session: Session,
  placeholders: readonly string[],
  parameters: Parameters,
): Promise<Bindings> {
  const given = indexParameters(parameters);
  // No prototype, since a parameter may be named __proto__.
  const bindings = {
    values: Object.create(null) as object,
    types: Object.create(null) as object,
  } as Bindings;
  for (const placeholder of placeholders) {
    const label = quote(`$${placeholder}`);
    const parameter = given.get(foldCase(placeholder));
    if (!parameter) {
      const how = /^\d+$/.test(placeholder) ? 'without a name, in order' : `named ${quote(placeholder)}`;
      throw invalid(`The parameter ${label} has no value. Add one to \`parameters\`, ${how}.`);
    }
    [bindings.values[placeholder], bindings.types[placeholder]] = await typedValue(session, parameter, label);
  }
  const used = new Set(placeholders.map(foldCase));
  const surplus = [...given.keys()].find((key) => !used.has(key));
  if (surplus !== undefined)
    throw invalid(
      `The query does not use the parameter ${quote(`$${surplus}`)}. Remove it from \`parameters\`.`,
    );
  return bindings;
}
