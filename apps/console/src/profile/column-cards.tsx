import { rectY, ruleY } from '@observablehq/plot';
import { memo, type ReactNode, useState } from 'react';
import type { Cell, ColumnProfile, Histogram, Profile } from '#contract';
import { axisOf, integerAxis } from '../charts/axes.js';
import { BarList } from '../charts/bar-list.js';
import { Chart, MAIN_COLOR } from '../charts/chart.js';
import { matches, SearchInput } from '../forms/inputs.js';
import { cellText, positionOf, roundedCellText, shortCellText } from '../text/cells.js';
import { countOf, formatCount, formatNumber, formatShare } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { Badge, Facts } from '../ui/layout.js';
import { useFirstFew } from '../ui/use-first-few.js';

const MAX_VALUES = 7;

function HistogramChart({
  column: { name, type },
  histogram: { counts, edges },
}: {
  column: ColumnProfile;
  histogram: Histogram;
}): ReactNode {
  const bins = counts.map((count, at) => ({
    count,
    from: positionOf(edges[at], type),
    to: positionOf(edges[at + 1], type),
    tip: `${shortCellText(edges[at])} to ${shortCellText(edges[at + 1])}\n${countOf(count, 'row')}`,
  }));
  return (
    <Chart
      label={`Histogram of ${name}`}
      options={() => ({
        height: 140,
        marginTop: 8,
        marginLeft: 36,
        marginRight: 16,
        x: { ...axisOf(type, null), ticks: 4 },
        y: { ...integerAxis(null), ticks: 3, grid: true, tickSize: 0 },
        marks: [
          rectY(bins, {
            x1: 'from',
            x2: 'to',
            y: 'count',
            insetRight: 1,
            fill: MAIN_COLOR,
            title: 'tip',
            tip: true,
          }),
          ruleY([0], { strokeOpacity: 0.4 }),
        ],
      })}
    />
  );
}

function TopValues({ column: { name, topValues, count, distinct } }: { column: ColumnProfile }): ReactNode {
  if (count === 0) return <p className="muted">It has no values.</p>;
  const bars = topValues
    .slice(0, MAX_VALUES)
    .map((top) => ({ label: shortCellText(top.value), value: top.count, text: formatCount(top.count) }));
  return (
    <>
      <BarList label={`Top values of ${name}`} bars={bars} full={count} />
      {distinct > bars.length && (
        <p className="muted small">and {countOf(distinct - bars.length, 'other value')}</p>
      )}
    </>
  );
}

const ColumnCard = memo(function ColumnCard({ column }: { column: ColumnProfile }): ReactNode {
  const { name, type, histogram, distinct, missing, count, mean, stddev, min, max, nonFinite } = column;
  const isSpread = histogram !== null && distinct > MAX_VALUES;
  const extreme = (value: Cell): ReactNode =>
    isSpread ? <span title={cellText(value)}>{roundedCellText(value)}</span> : null;
  return (
    <article className="card column-card" aria-label={name}>
      <header className="row spread">
        <h3 className="clipped grow" title={name}>
          {name}
        </h3>
        <Badge>{wordsOf(type)}</Badge>
      </header>
      <div className="picture">
        {isSpread ? <HistogramChart column={column} histogram={histogram} /> : <TopValues column={column} />}
      </div>
      <Facts
        facts={[
          ['Distinct', formatCount(distinct)],
          ['Missing', formatShare(missing / Math.max(1, missing + count))],
          ['Mean', mean === null ? null : formatNumber(mean)],
          ['Std. dev.', isSpread && stddev !== null ? formatNumber(stddev) : null],
          ['Min', extreme(min)],
          ['Max', extreme(max)],
          ['Not finite', nonFinite > 0 ? formatCount(nonFinite) : null],
        ]}
      />
    </article>
  );
});

export function ColumnCards({ profile, actions }: { profile: Profile; actions: ReactNode }): ReactNode {
  const [search, setSearch] = useState('');
  const [shown, more] = useFirstFew(
    profile.columns.filter(({ name }) => matches(name, search)),
    24,
  );
  return (
    <section className="stack" aria-label="Columns">
      <header className="row">
        <h2 className="grow">Columns</h2>
        <SearchInput label="Find a column" value={search} onChange={setSearch} />
        {actions}
      </header>
      {shown.length === 0 && <p className="muted">No column matches.</p>}
      <div className="card-grid">
        {shown.map((column) => (
          <ColumnCard key={column.name} column={column} />
        ))}
      </div>
      {more}
    </section>
  );
}
