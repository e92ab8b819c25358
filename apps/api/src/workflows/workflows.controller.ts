import { Controller, Delete, Get, Param, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { WorkflowsService } from '#catalog';
import {
  NewWorkflow,
  type Page,
  PageQuery,
  WaitQuery,
  Workflow,
  WorkflowFilter,
  WorkflowPage,
} from '#contract';
import { ProjectId } from '../auth/auth.guard.js';
import { respondToSubmission } from '../http/respond-to-submission.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, IdempotencyKeyHeader, QueryOf } from '../http/request-parts.js';

@Controller('v1/workflows')
export class WorkflowsController {
  constructor(private readonly workflows: WorkflowsService) {}

  @Post()
  @Endpoint({
    id: 'startWorkflow',
    summary: 'Run a list of jobs',
    needs: 'WRITE',
    response: Workflow,
    status: 202,
    idempotent: true,
  })
  async start(
    @ProjectId() projectId: string,
    @BodyOf(NewWorkflow) { jobs }: NewWorkflow,
    @QueryOf(WaitQuery) { wait }: WaitQuery,
    @IdempotencyKeyHeader() idempotencyKey: string | undefined,
    @Res() response: Response,
  ): Promise<void> {
    respondToSubmission(
      response,
      await this.workflows.start(projectId, jobs, { wait, idempotencyKey }),
      wait,
    );
  }

  @Get()
  @Endpoint({
    id: 'workflows',
    summary: 'List workflows, or a schedule’s runs',
    needs: 'READ',
    response: WorkflowPage,
  })
  list(
    @ProjectId() projectId: string,
    @QueryOf(PageQuery.extend(WorkflowFilter.shape)) query: PageQuery & WorkflowFilter,
  ): Promise<Page<Workflow>> {
    return this.workflows.list(projectId, query);
  }

  @Get(':id')
  @Endpoint({ id: 'workflow', summary: 'Get a workflow', needs: 'READ', response: Workflow })
  get(
    @ProjectId() projectId: string,
    @Param('id') id: string,
    @QueryOf(WaitQuery) { wait }: WaitQuery,
  ): Promise<Workflow> {
    return this.workflows.get(projectId, id, wait);
  }

  @Post(':id/cancel')
  @Endpoint({
    id: 'cancelWorkflow',
    summary: 'Cancel its unfinished jobs',
    needs: 'WRITE',
    response: Workflow,
  })
  cancel(@ProjectId() projectId: string, @Param('id') id: string): Promise<Workflow> {
    return this.workflows.cancel(projectId, id);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteWorkflow', summary: 'Delete the record of an ended workflow', needs: 'WRITE' })
  delete(@ProjectId() projectId: string, @Param('id') id: string): Promise<void> {
    return this.workflows.delete(projectId, id);
  }
}
