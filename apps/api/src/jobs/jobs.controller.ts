import { Controller, Delete, Get, Param, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { JobsService, SubmissionService } from '#catalog';
import {
  Job,
  JobFilter,
  JobPage,
  JobSpec,
  type Page,
  PageQuery,
  REUSE_DESCRIPTION,
  SubmitQuery,
  WaitQuery,
} from '#contract';
import { ProjectId } from '../auth/auth.guard.js';
import { respondToSubmission } from '../http/respond-to-submission.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, IdempotencyKeyHeader, QueryOf } from '../http/request-parts.js';

const JobQuery = SubmitQuery.extend({ reuse: z.stringbool().default(true).describe(REUSE_DESCRIPTION) });
type JobQuery = z.infer<typeof JobQuery>;

@Controller('v1/jobs')
export class JobsController {
  constructor(
    private readonly jobs: JobsService,
    private readonly submission: SubmissionService,
  ) {}

  @Post()
  @Endpoint({
    id: 'submitJob',
    summary: 'Submit a job',
    needs: 'WRITE',
    response: Job,
    status: 202,
    idempotent: true,
  })
  async submit(
    @ProjectId() projectId: string,
    @BodyOf(JobSpec) spec: JobSpec,
    @QueryOf(JobQuery) query: JobQuery,
    @IdempotencyKeyHeader() idempotencyKey: string | undefined,
    @Res() response: Response,
  ): Promise<void> {
    respondToSubmission(
      response,
      await this.submission.submit(projectId, spec, { ...query, idempotencyKey }),
      query.wait,
    );
  }

  @Get()
  @Endpoint({ id: 'jobs', summary: 'List jobs', needs: 'READ', response: JobPage })
  list(
    @ProjectId() projectId: string,
    @QueryOf(PageQuery.extend(JobFilter.shape)) query: PageQuery & JobFilter,
  ): Promise<Page<Job>> {
    return this.jobs.list(projectId, query);
  }

  @Get(':id')
  @Endpoint({ id: 'job', summary: 'Get a job, with its result', needs: 'READ', response: Job })
  get(
    @ProjectId() projectId: string,
    @Param('id') id: string,
    @QueryOf(WaitQuery) { wait }: WaitQuery,
  ): Promise<Job> {
    return this.jobs.get(projectId, id, wait);
  }

  @Post(':id/cancel')
  @Endpoint({ id: 'cancelJob', summary: 'Cancel a job, unless it has ended', needs: 'WRITE', response: Job })
  cancel(@ProjectId() projectId: string, @Param('id') id: string): Promise<Job> {
    return this.jobs.cancel(projectId, id);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteJob', summary: 'Delete the record of an ended job', needs: 'WRITE' })
  delete(@ProjectId() projectId: string, @Param('id') id: string): Promise<void> {
    return this.jobs.delete(projectId, id);
  }
}
