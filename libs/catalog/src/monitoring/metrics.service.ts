import { Inject, Injectable } from '@nestjs/common';
import { JobKind } from '#contract';
import { DATABASE, type Database } from '#platform';
import { UNFINISHED } from '../common/in-use.js';

type Sample = [name: string, labels: Record<string, string>, value: number];

/** Prometheus' text format. The figures come from the database, so every API process gives the same. */
@Injectable()
export class MetricsService {
  constructor(@Inject(DATABASE) private readonly database: Database) {}

  async render(): Promise<string> {
    const { job, jobTotal, childJob } = this.database;
    const open = await job.groupBy({ by: ['kind', 'status'], where: { status: UNFINISHED }, _count: true });
    const totals = await jobTotal.findMany({
      orderBy: [{ kind: 'asc' }, { status: 'asc' }, { code: 'asc' }],
    });
    const countOf = (name: string, status: string): Sample[] =>
      JobKind.options.map((kind) => [
        name,
        { kind },
        open.find((row) => row.kind === kind && row.status === status)?._count ?? 0,
      ]);
    const succeeded = totals.filter((total) => total.status === 'SUCCEEDED');
    return [
      family(
        'assay_jobs_queued',
        'gauge',
        'Jobs that wait for a worker.',
        countOf('assay_jobs_queued', 'QUEUED'),
      ),
      family(
        'assay_jobs_running',
        'gauge',
        'Jobs that a worker is running.',
        countOf('assay_jobs_running', 'RUNNING'),
      ),
      family('assay_child_jobs_queued', 'gauge', 'Pieces of running jobs that another worker could do.', [
        ['assay_child_jobs_queued', {}, await childJob.count({ where: { holder: null } })],
      ]),
      family(
        'assay_jobs_ended_total',
        'counter',
        'Jobs that have ended, with the error code of those that failed.',
        totals.map(({ kind, status, code, count }) => [
          'assay_jobs_ended_total',
          { kind, status, code },
          Number(count),
        ]),
      ),
      family(
        'assay_job_seconds',
        'summary',
        'From the first start to the end, of jobs that succeeded.',
        succeeded.flatMap(({ kind, count, seconds }): Sample[] => [
          ['assay_job_seconds_sum', { kind }, seconds],
          ['assay_job_seconds_count', { kind }, Number(count)],
        ]),
      ),
    ].join('');
  }
}

/** No label holds users' text, so none needs escaping. */
function family(name: string, type: string, help: string, samples: readonly Sample[]): string {
  const lines = samples.map(([sample, labels, value]) => {
    const pairs = Object.entries(labels).map(([label, text]) => `${label}="${text}"`);
    return `${sample}{${pairs.join(',')}} ${value}\n`;
  });
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`;
}
