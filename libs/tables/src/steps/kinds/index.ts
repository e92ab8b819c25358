import type { StepKey } from '#contract';
import type { StepKind } from '../step-context.js';
import { aggregate, pivot } from './aggregate.js';
import { bucketize } from './bucketize.js';
import { cast } from './cast.js';
import { drop, rename, select } from './columns.js';
import { decode } from './decode.js';
import { dropDuplicates, dropMissing } from './drop-rows.js';
import { derive, filter } from './expressions.js';
import { fillMissing } from './fill-missing.js';
import { indexStrings } from './index-strings.js';
import { join } from './join.js';
import { explode, split } from './lists.js';
import { limit, sample, sort } from './order.js';
import { outliers } from './outliers.js';
import { parseDuration } from './parse-duration.js';
import { union } from './union.js';

export const STEP_KINDS: { [Key in StepKey]: StepKind<Key> } = {
  select,
  drop,
  rename,
  cast,
  filter,
  derive,
  fillMissing,
  dropMissing,
  dropDuplicates,
  split,
  explode,
  parseDuration,
  bucketize,
  indexStrings,
  decode,
  join,
  union,
  outliers,
  aggregate,
  pivot,
  sort,
  limit,
  sample,
};
