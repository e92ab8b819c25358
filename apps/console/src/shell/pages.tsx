import { Component, lazy, type ReactNode, Suspense, useEffect, useRef } from 'react';
import { Link, Redirect, Route, Switch, useLocation } from 'wouter';
import { Empty, ErrorNotice, Loading } from '../ui/states.js';

const DatasetsPage = lazy(() => import('../datasets/datasets-page.js'));
const DatasetPage = lazy(() => import('../datasets/dataset-page.js'));
const SqlPage = lazy(() => import('../sql/sql-page.js'));
const ModelsPage = lazy(() => import('../models/models-page.js'));
const ComparePage = lazy(() => import('../models/compare-page.js'));
const ModelPage = lazy(() => import('../models/model-page.js'));
const JobsPage = lazy(() => import('../jobs/jobs-page.js'));
const NewJobPage = lazy(() => import('../jobs/new-job-page.js'));
const JobPage = lazy(() => import('../jobs/job-page.js'));
const SchedulesPage = lazy(() => import('../schedules/schedules-page.js'));
const NewSchedulePage = lazy(() => import('../schedules/new-schedule-page.js'));
const SchedulePage = lazy(() => import('../schedules/schedule-page.js'));
const KeysPage = lazy(() => import('../keys/keys-page.js'));

/** Keeps the navigation alive when a page fails to render, or its code is gone after an upgrade. */
class PageErrorBoundary extends Component<{ children: ReactNode }, { error: Error | null }> {
  override state = { error: null as Error | null };

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    if (!error) return this.props.children;
    return (
      <ErrorNotice
        error={{ message: `This page could not be shown. ${error.message}` }}
        retry={() => location.reload()}
      />
    );
  }
}

/** The router leaves "@" and other reserved characters encoded. */
const refIn = ({ ref }: { ref: string }): string =>
  ref.replace(/%(2[346BC]|3[ABDF]|40)/gi, (encoded) => decodeURIComponent(encoded));

export function Pages(): ReactNode {
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  // The tabs of one dataset or model are one page.
  const page = path.split('/').slice(0, 3).join('/');
  const shownPage = useRef(page);
  useEffect(() => {
    if (shownPage.current !== page && shownPage.current !== '/') main.current?.focus({ preventScroll: true });
    shownPage.current = page;
    scrollTo(0, 0);
  }, [page]);
  return (
    <main ref={main} className="stack" tabIndex={-1}>
      <PageErrorBoundary key={page}>
        <Suspense fallback={<Loading />}>
          <Switch>
            <Route path="/">
              <Redirect to="/datasets" replace />
            </Route>
            <Route path="/datasets">
              <DatasetsPage />
            </Route>
            <Route path="/datasets/:ref/:tab?">
              {(params) => <DatasetPage reference={refIn(params)} tab={params.tab} />}
            </Route>
            <Route path="/sql">
              <SqlPage />
            </Route>
            <Route path="/models">
              <ModelsPage />
            </Route>
            <Route path="/compare">
              <ComparePage />
            </Route>
            <Route path="/models/:ref/:tab?">
              {(params) => <ModelPage reference={refIn(params)} tab={params.tab} />}
            </Route>
            <Route path="/jobs">
              <JobsPage />
            </Route>
            <Route path="/jobs/new">
              <NewJobPage />
            </Route>
            <Route path="/jobs/:id">{({ id }) => <JobPage id={id} />}</Route>
            <Route path="/schedules">
              <SchedulesPage />
            </Route>
            <Route path="/schedules/new">
              <NewSchedulePage />
            </Route>
            <Route path="/schedules/:ref">{(params) => <SchedulePage reference={refIn(params)} />}</Route>
            <Route path="/keys">
              <KeysPage />
            </Route>
            <Route>
              <Empty title="There is no such page">
                <Link href="/datasets">Go to the datasets</Link>
              </Empty>
            </Route>
          </Switch>
        </Suspense>
      </PageErrorBoundary>
    </main>
  );
}
