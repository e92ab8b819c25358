import type { Completion } from '@codemirror/autocomplete';
import { type ReactNode, useRef, useState } from 'react';
import type { DatasetEntry } from '../api/operations/datasets.js';
import { findByRef, newestOfEachName, titleOf } from '../api/refs.js';
import { useDatasets } from '../api/use-catalog.js';
import { Form } from '../forms/field.js';
import { JobProgress } from '../jobs/job-progress.js';
import { SubmitRow } from '../jobs/submit-row.js';
import { useSubmission } from '../jobs/use-job-run.js';
import { NO_ROW_PARAMS } from '../rows/rows-view.js';
import { setParams, useKeptInUrl, useParam } from '../shell/url-state.js';
import { sqlName } from '../text/sql-text.js';
import { wordsOf } from '../text/words.js';
import { Page } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { QueryResult } from './query-result.js';
import { type EditorHandle, SqlEditor } from './sql-editor.js';
import { TableList } from './table-list.js';
import { tablesInSql } from './tables-in-sql.js';

/** The datasets that a query names. As in SQL, the case of letters does not matter, and each name counts once. */
function tablesOf(
  sql: string,
  datasets: DatasetEntry[],
): { alias: string; dataset: string; entry: DatasetEntry }[] {
  const aliases = new Map(tablesInSql(sql).map((alias) => [alias.toLowerCase(), alias]));
  return [...aliases].flatMap(([lower, alias]) => {
    const exact = findByRef(datasets, alias);
    const entry = exact ?? datasets.find(({ name }) => name?.toLowerCase() === lower);
    return entry ? [{ alias, dataset: exact ? alias : titleOf(entry), entry }] : [];
  });
}

function namesFor(sql: string, datasets: DatasetEntry[]): Completion[] {
  const named = newestOfEachName(datasets);
  const used = tablesOf(sql, datasets).map(({ entry }) => entry);
  const columns = (used.length > 0 ? used : named.slice(0, 10)).flatMap((entry) =>
    entry.columns.map(({ name, type }) => ({
      label: name,
      apply: sqlName(name),
      detail: `${wordsOf(type)} · ${titleOf(entry)}`,
      boost: 2,
    })),
  );
  return [
    ...columns,
    ...named.map(titleOf).map((name) => ({ label: name, apply: sqlName(name), detail: 'Dataset', boost: 1 })),
  ];
}

function Workbench({ datasets }: { datasets: DatasetEntry[] }): ReactNode {
  const named = newestOfEachName(datasets);
  const [sql, setSql] = useState(
    useParam('sql') || (named[0] ? `SELECT *\nFROM ${sqlName(titleOf(named[0]))}\nLIMIT 100` : ''),
  );
  useKeptInUrl('sql', sql);
  const jobId = useParam('job');
  const editor = useRef<EditorHandle>(null);
  const run = useSubmission((job) => setParams({ job, ...NO_ROW_PARAMS }));
  const tables = tablesOf(sql, datasets);
  const spec = {
    query: { sql: sql || undefined, tables: tables.map(({ alias, dataset }) => ({ alias, dataset })) },
  };
  const start = (): void => {
    // Otherwise a rejected query would be shown above the previous one's result.
    setParams({ job: null });
    run.start(spec);
  };
  return (
    <div className="workbench narrow-side">
      <TableList
        datasets={named}
        openId={tables[0]?.entry.id}
        onPick={(name) => editor.current?.insert(sqlName(name))}
      />
      <div className="stack">
        <SqlEditor
          ref={editor}
          initialText={sql}
          namesFor={(text) => namesFor(text, datasets)}
          onChange={setSql}
          onRun={start}
        />
        <Form onSubmit={start}>
          <SubmitRow run={run} spec={spec}>
            Run
          </SubmitRow>
        </Form>
        {jobId ? (
          <JobProgress key={jobId} id={jobId}>
            {({ dataset }) =>
              dataset ? <QueryResult id={dataset.id} /> : <Empty title="The result was deleted" />
            }
          </JobProgress>
        ) : (
          <Empty icon="terminal" title="The result appears here">
            <p>Ctrl+Enter or ⌘+Enter runs the query. Ctrl+Space lists the columns.</p>
          </Empty>
        )}
      </div>
    </div>
  );
}

export default function SqlPage(): ReactNode {
  return (
    <Page
      title="SQL"
      summary={
        <>
          Each dataset is a table, in DuckDB’s dialect. Write <code>"name@2"</code> for an older version.
        </>
      }
    >
      <Loaded from={useDatasets()}>{(datasets) => <Workbench datasets={datasets} />}</Loaded>
    </Page>
  );
}
