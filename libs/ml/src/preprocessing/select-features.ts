import { AssayError, isIdName, type LeftOutColumn, quote } from '#contract';
import type { CategorySurvey } from './categorical-stats.js';
import type { NumericSurvey } from './numeric-stats.js';
import type { Survey } from './column-stats.js';

const MIN_DISTINCT_IN_TEXT_ID = 20;
const MIN_ROWS_IN_COUNTER = 30;
const YEARS = { first: 1500, last: 2200 };

interface Choice {
  kept: Survey[];
  leftOut: LeftOutColumn[];
}

/** Leaves out the columns that a model cannot learn from. It never looks at the target. */
export function chooseFeatures(surveys: readonly Survey[], datasetRows: number): Choice {
  const strict = choose(surveys, (survey) => objection(survey) ?? counterObjection(survey, datasetRows));
  if (strict.kept.length > 0) return strict;
  // With nothing else to learn from, 1, 2, 3… is what the user means to use: a time step, say.
  const lenient = choose(surveys, objection);
  if (lenient.kept.length > 0) return lenient;
  const reasons = lenient.leftOut.slice(0, 5).map(({ message }) => message);
  throw new AssayError(
    'NO_FEATURES',
    `No column is fit to learn from. ${reasons.join(' ')} Name columns in features to use them anyway.`,
  );
}

type Objection = [reason: LeftOutColumn['reason'], predicate: string] | undefined;

function choose(surveys: readonly Survey[], judge: (survey: Survey) => Objection): Choice {
  const choice: Choice = { kept: [], leftOut: [] };
  for (const survey of surveys) {
    const found = judge(survey);
    const column = survey.column.name;
    if (found) choice.leftOut.push({ column, reason: found[0], message: `${quote(column)} ${found[1]}.` });
    else choice.kept.push(survey);
  }
  return choice;
}

function objection(survey: Survey): Objection {
  if (survey.presentCount === 0) return ['ALL_MISSING', 'has no value in the training rows'];
  const isConstant =
    survey.kind === 'numeric'
      ? survey.min === survey.max
      : survey.distinctCount === 1 && !survey.keepsMissing;
  if (isConstant) return ['CONSTANT', 'has only one value in the training rows'];
  const isId = survey.kind === 'numeric' ? isNamedId(survey) : isTextId(survey);
  return isId ? ['ID_LIKE', 'looks like an id: most of its values differ'] : undefined;
}

function isTextId({ distinctCount, distinctShare }: CategorySurvey): boolean {
  if (distinctShare === 1) return distinctCount > 2;
  return distinctShare > 0.5 && distinctCount > MIN_DISTINCT_IN_TEXT_ID;
}

function isNamedId({ column, distinctShare }: NumericSurvey): boolean {
  return distinctShare > 0.5 && isIdName(column.name);
}

/** Integers that never repeat and leave no gaps number the rows, unless they are years. */
function counterObjection(survey: Survey, datasetRows: number): Objection {
  if (survey.kind !== 'numeric' || survey.distinctShare < 1 || datasetRows < MIN_ROWS_IN_COUNTER) return;
  const isYears = survey.min >= YEARS.first && survey.max <= YEARS.last;
  const span = survey.max - survey.min + 1;
  const isCounter = span <= datasetRows && span >= survey.presentCount && !isYears;
  return isCounter ? ['ID_LIKE', 'looks like an id: it numbers the rows'] : undefined;
}
