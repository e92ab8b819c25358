import { Controller, Delete, Get, Param, Post, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { ExportService, ModelsService, PredictionsService, PromotionsService } from '#catalog';
import {
  Dependants,
  Model,
  ModelExportQuery,
  ModelPage,
  NameFilter,
  type Page,
  PageQuery,
  Predictions,
  PredictRequest,
} from '#contract';
import { ProjectId } from '../auth/auth.guard.js';
import { DeleteQuery } from '../http/delete-query.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, IdempotencyKeyHeader, QueryOf } from '../http/request-parts.js';
import { sendExport } from '../http/send-export.js';

@Controller('v1/models')
export class ModelsController {
  constructor(
    private readonly models: ModelsService,
    private readonly predictions: PredictionsService,
    private readonly promotions: PromotionsService,
    private readonly exports: ExportService,
  ) {}

  @Get()
  @Endpoint({ id: 'models', summary: 'List models', needs: 'READ', response: ModelPage })
  list(
    @ProjectId() projectId: string,
    @QueryOf(PageQuery.extend(NameFilter.shape)) query: PageQuery & NameFilter,
  ): Promise<Page<Model>> {
    return this.models.list(projectId, query);
  }

  @Get(':ref')
  @Endpoint({ id: 'model', summary: 'Get a model', needs: 'READ', response: Model })
  get(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<Model> {
    return this.models.get(projectId, ref);
  }

  @Post(':ref/predict')
  @Endpoint({ id: 'predict', summary: 'Predict rows at once', needs: 'READ', response: Predictions })
  predict(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @BodyOf(PredictRequest) request: PredictRequest,
  ): Promise<Predictions> {
    return this.predictions.predict(projectId, ref, request);
  }

  @Get(':ref/export')
  @ApiResponse({
    status: 200,
    content: { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } },
  })
  @Endpoint({
    id: 'exportModel',
    summary: 'Download it as ONNX, with its preprocessing',
    needs: 'READ',
    status: 200,
  })
  async export(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @QueryOf(ModelExportQuery) { format }: ModelExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    const { id, name, objectKey } = await this.models.locate(projectId, ref);
    await sendExport(response, name ?? id, format, (signal) => this.exports.onnxOf(objectKey, signal));
  }

  @Post(':ref/promote')
  @Endpoint({
    id: 'promoteModel',
    summary: 'Make this version the one that its name means',
    needs: 'WRITE',
    response: Model,
  })
  promote(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<Model> {
    return this.promotions.promote(projectId, ref);
  }

  @Post(':ref/rollback')
  @Endpoint({
    id: 'rollBackModel',
    summary: 'Make its name mean the version before',
    needs: 'WRITE',
    response: Model,
    idempotent: true,
  })
  rollBack(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @IdempotencyKeyHeader() idempotencyKey?: string,
  ): Promise<Model> {
    return this.promotions.rollBack(projectId, ref, idempotencyKey);
  }

  @Get(':ref/dependants')
  @Endpoint({
    id: 'modelDependants',
    summary: 'List what needs it, or was made from it',
    needs: 'READ',
    response: Dependants,
  })
  dependants(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<Dependants> {
    return this.models.dependantsOf(projectId, ref);
  }

  @Delete(':ref')
  @Endpoint({ id: 'deleteModel', summary: 'Delete one version of a model', needs: 'WRITE' })
  delete(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @QueryOf(DeleteQuery) { force }: DeleteQuery,
  ): Promise<void> {
    return this.models.delete(projectId, ref, force);
  }
}
