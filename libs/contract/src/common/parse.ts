import { z } from 'zod';
import { AssayError } from './errors.js';
import { unwrap } from './schema.js';
import { quote, suggest } from './suggest.js';

const MAX_ISSUES = 5;

/** Checks a client's input against its schema. The error names each field, its limit and what was given. */
export function parseInput<T extends z.ZodType>(schema: T, input: unknown): z.output<T> {
  const outcome = schema.safeParse(withoutNullFields(schema, input), {
    reportInput: true,
    error: explainIssue,
  });
  if (outcome.success) return outcome.data;
  const { issues } = outcome.error;
  // A misspelt key also shows as a missing one; the typo is the cause.
  const typos = issues.filter((issue) => issue.code === 'unrecognized_keys');
  const shown = (typos.length > 0 ? typos : issues).slice(0, MAX_ISSUES);
  throw new AssayError('INVALID_REQUEST', shown.map(describeIssue).join(' '));
}

const isNullish = (schema: z.ZodType | undefined): boolean =>
  schema instanceof z.ZodOptional && schema.unwrap() instanceof z.ZodNullable;

/** GraphQL clients send null for a field they leave out. Only where a field is `nullish` does null mean more. */
function withoutNullFields(schema: z.ZodType, value: unknown): unknown {
  const inner = unwrap(schema);
  if (inner instanceof z.ZodArray && Array.isArray(value)) {
    return value.map((item) => withoutNullFields(inner.element as z.ZodType, item));
  }
  if (!(inner instanceof z.ZodObject) || typeof value !== 'object' || !value || Array.isArray(value)) {
    return value;
  }
  const shape = inner.shape as Record<string, z.ZodType>;
  return Object.fromEntries(
    Object.entries(value)
      .filter(([key, field]) => field !== undefined && (field !== null || isNullish(shape[key])))
      .map(([key, field]) => [key, Object.hasOwn(shape, key) ? withoutNullFields(shape[key], field) : field]),
  );
}

function explainIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'required';
  if (issue.code !== 'unrecognized_keys' || !(issue.inst instanceof z.ZodObject)) return undefined;
  const [key] = issue.keys;
  return `unknown field ${quote(key)}. ${suggest(key, Object.keys(issue.inst.shape))}`;
}

function describeIssue(issue: z.core.$ZodIssue): string {
  const { input } = issue;
  const isPlain = typeof input === 'number' || typeof input === 'boolean';
  const given = typeof input === 'string' ? quote(input) : isPlain ? String(input) : undefined;
  const field = issue.path.length > 0 ? z.core.toDotPath(issue.path) : 'request';
  const sentence = `${field}: ${issue.message}${given === undefined ? '' : `; got ${given}`}`;
  return /[.?]$/.test(sentence) ? sentence : `${sentence}.`;
}
