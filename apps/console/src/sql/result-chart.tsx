import type { ReactNode } from 'react';
import { type Column, type Dataset, isNumeric } from '#contract';
import { getRows } from '../api/operations/datasets.js';
import { useData } from '../api/use-data.js';
import { asChoices, SelectField } from '../forms/inputs.js';
import { setParams, useParam } from '../shell/url-state.js';
import { isTemporal } from '../text/cells.js';
import { countOf, formatCount } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { CHART_KINDS, type ChartKind, RowsChart } from './rows-chart.js';

const MAX_ROWS = 5000;
const FEW_ROWS = 30;

const hasScale = ({ type }: Column): boolean => isNumeric(type) || isTemporal(type);

function suggestedKind({ columns, rowCount }: Dataset): ChartKind {
  if (columns.length > 1 && isTemporal(columns[0].type)) return 'line';
  if (columns.length > 1 && rowCount <= FEW_ROWS) return 'bars';
  return columns.filter(hasScale).length > 1 ? 'scatter' : 'histogram';
}

const named = (columns: Column[], name: string): Column | undefined =>
  columns.find((column) => column.name === name);

/** Guesses a fitting chart, and lets each guess be changed. */
export function ResultChart({ dataset }: { dataset: Dataset }): ReactNode {
  const { columns, rowCount } = dataset;
  const [kindName, xName, yName, colorName] = [
    useParam('chart'),
    useParam('x'),
    useParam('y'),
    useParam('color'),
  ];
  const kind = CHART_KINDS.find((known) => known === kindName) ?? suggestedKind(dataset);
  const numeric = columns.filter(({ type }) => isNumeric(type));
  const xChoices = kind === 'bars' ? columns : kind === 'histogram' ? numeric : columns.filter(hasScale);
  const x = named(xChoices, xName) ?? xChoices.at(0);
  const y = named(numeric, yName) ?? numeric.findLast((column) => column !== x) ?? numeric.at(0);
  const color = kind === 'histogram' ? undefined : named(columns, colorName);
  const wanted = [...new Set([x, y, color].flatMap((column) => column?.name ?? []))];
  const page = useData(x && y ? getRows({ ref: dataset.id, limit: MAX_ROWS, columns: wanted }) : null, {
    isFixed: true,
  });
  if (rowCount === 0) return null;
  if (!x || !y) return <p className="muted">A chart needs a column of numbers.</p>;
  const picker = (label: string, param: string, chosen: Column | undefined, choices: Column[]): ReactNode => (
    <SelectField
      label={label}
      value={chosen?.name ?? ''}
      blank={param === 'color' ? 'None' : undefined}
      choices={asChoices(choices.map(({ name }) => name))}
      onChange={(name) => setParams({ [param]: name })}
    />
  );
  return (
    <Card
      title="Chart"
      note={
        rowCount > MAX_ROWS &&
        `Only the first ${formatCount(MAX_ROWS)} of ${countOf(rowCount, 'row')} are drawn. Group or sample them in the query.`
      }
    >
      <div className="fields compact">
        <SelectField
          label="Kind"
          value={kind}
          choices={asChoices(CHART_KINDS, wordsOf)}
          onChange={(chart) => setParams({ chart })}
        />
        {picker(kind === 'bars' ? 'Labels' : 'Across', 'x', x, xChoices)}
        {kind !== 'histogram' && picker('Values', 'y', y, numeric)}
        {kind !== 'histogram' && picker(kind === 'bars' ? 'Second label' : 'Colour', 'color', color, columns)}
      </div>
      <Loaded from={page}>
        {({ dataset: { rows } }) => <RowsChart kind={kind} rows={rows.rows} x={x} y={y} color={color} />}
      </Loaded>
    </Card>
  );
}
