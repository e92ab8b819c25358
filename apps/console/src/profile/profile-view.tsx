import type { ReactNode } from 'react';
import type { Dataset, Profile } from '#contract';
import { getProfile } from '../api/operations/datasets.js';
import { submitJob } from '../api/operations/jobs.js';
import { refOf } from '../api/refs.js';
import { useData } from '../api/use-data.js';
import { BarList } from '../charts/bar-list.js';
import { formatCount, formatShare } from '../text/numbers.js';
import { ActionButton } from '../ui/action-button.js';
import { CallButton } from '../ui/call-button.js';
import { Card, Facts } from '../ui/layout.js';
import { Empty, Loaded, Warnings } from '../ui/states.js';
import { Alerts } from './alerts.js';
import { BoxPlots } from './box-plots.js';
import { ColumnCards } from './column-cards.js';
import { CorrelationMap } from './correlation-map.js';
import { ScatterMatrix } from './scatter-matrix.js';

function MissingValues({ profile: { columns, rowCount } }: { profile: Profile }): ReactNode {
  const bars = columns
    .filter(({ missing }) => missing > 0)
    .sort((a, b) => b.missing - a.missing)
    .map(({ name, missing }) => ({
      label: name,
      value: missing,
      text: `${formatCount(missing)} · ${formatShare(missing / rowCount)}`,
    }));
  return (
    <Card title="Missing values" note={`In ${bars.length} of ${columns.length} columns.`}>
      {bars.length > 0 ? (
        <BarList label="Missing values" bars={bars} full={rowCount} />
      ) : (
        <p className="muted">Every cell has a value.</p>
      )}
    </Card>
  );
}

function ProfileCharts({ dataset, profile }: { dataset: Dataset; profile: Profile }): ReactNode {
  const { rowCount, columns, duplicateRows } = profile;
  const missing = columns.reduce((sum, column) => sum + column.missing, 0);
  return (
    <>
      <Facts
        look="tiles"
        facts={[
          ['Rows', formatCount(rowCount)],
          ['Columns', formatCount(columns.length)],
          ['Missing cells', formatShare(missing / Math.max(1, rowCount * columns.length))],
          ['Duplicate rows', formatCount(duplicateRows)],
        ]}
      />
      <div className="pair">
        <Alerts dataset={dataset} alerts={profile.alerts} />
        <MissingValues profile={profile} />
      </div>
      <ColumnCards profile={profile} actions={<CallButton call={getProfile({ ref: refOf(dataset) })} />} />
      <div className="pair">
        <BoxPlots columns={columns} />
        <CorrelationMap correlations={profile.correlations} />
      </div>
      <ScatterMatrix sample={profile.sample} rowCount={rowCount} />
      <Warnings warnings={profile.approximations} />
    </>
  );
}

export default function ProfileView({ dataset }: { dataset: Dataset }): ReactNode {
  const ref = refOf(dataset);
  const query = useData(getProfile({ ref }), { pollMs: (data) => (data?.dataset.profile ? false : 3000) });
  return (
    <Loaded from={query}>
      {({ dataset: { profile } }) =>
        profile ? (
          <ProfileCharts dataset={dataset} profile={profile} />
        ) : (
          <Empty icon="model" title="No profile yet">
            <p>
              A named dataset is profiled automatically, and the profile appears here when its job ends. For
              an unnamed one, start the job here.
            </p>
            <ActionButton look="primary" call={submitJob({ spec: { profile: { dataset: ref } } })}>
              Make the profile
            </ActionButton>
          </Empty>
        )
      }
    </Loaded>
  );
}
