import { Controller, Delete, Get, Param, Patch, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { SchedulesService } from '#catalog';
import {
  NewSchedule,
  type Page,
  PageQuery,
  Schedule,
  ScheduleChange,
  SchedulePage,
  WaitQuery,
  Workflow,
} from '#contract';
import { ProjectId } from '../auth/auth.guard.js';
import { respondToSubmission } from '../http/respond-to-submission.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, IdempotencyKeyHeader, QueryOf } from '../http/request-parts.js';

@Controller('v1/schedules')
export class SchedulesController {
  constructor(private readonly schedules: SchedulesService) {}

  @Post()
  @Endpoint({
    id: 'createSchedule',
    summary: 'Make a schedule',
    needs: 'WRITE',
    response: Schedule,
    status: 201,
    idempotent: true,
  })
  create(
    @ProjectId() projectId: string,
    @BodyOf(NewSchedule) schedule: NewSchedule,
    @IdempotencyKeyHeader() idempotencyKey?: string,
  ): Promise<Schedule> {
    return this.schedules.create(projectId, schedule, idempotencyKey);
  }

  @Get()
  @Endpoint({ id: 'schedules', summary: 'List schedules', needs: 'READ', response: SchedulePage })
  list(@ProjectId() projectId: string, @QueryOf(PageQuery) query: PageQuery): Promise<Page<Schedule>> {
    return this.schedules.list(projectId, query);
  }

  @Get(':ref')
  @Endpoint({ id: 'schedule', summary: 'Get a schedule, by id or name', needs: 'READ', response: Schedule })
  get(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<Schedule> {
    return this.schedules.get(projectId, ref);
  }

  @Patch(':ref')
  @Endpoint({
    id: 'changeSchedule',
    summary: 'Change, pause or resume it',
    needs: 'WRITE',
    response: Schedule,
  })
  change(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @BodyOf(ScheduleChange) change: ScheduleChange,
  ): Promise<Schedule> {
    return this.schedules.change(projectId, ref, change);
  }

  @Post(':ref/run')
  @Endpoint({
    id: 'runSchedule',
    summary: 'Run it now',
    needs: 'WRITE',
    response: Workflow,
    status: 202,
    idempotent: true,
  })
  async run(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @QueryOf(WaitQuery) { wait }: WaitQuery,
    @IdempotencyKeyHeader() idempotencyKey: string | undefined,
    @Res() response: Response,
  ): Promise<void> {
    respondToSubmission(
      response,
      await this.schedules.runNow(projectId, ref, { wait, idempotencyKey }),
      wait,
    );
  }

  @Delete(':ref')
  @Endpoint({ id: 'deleteSchedule', summary: 'Delete a schedule', needs: 'WRITE' })
  delete(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<void> {
    return this.schedules.delete(projectId, ref);
  }
}
