import { Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { ModelsService, PredictionsService } from '#catalog';
import { Model, ModelPage, NameFilter, type Page, PageQuery, Predictions, PredictRequest } from '#contract';
import { ProjectId } from '../auth/auth.guard.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, QueryOf } from '../http/request-parts.js';

@Controller('v1/models')
export class ModelsController {
  constructor(
    private readonly models: ModelsService,
    private readonly predictions: PredictionsService,
  ) {}

  @Get()
  @Endpoint({ id: 'models', summary: 'List models', needs: 'READ', answer: ModelPage })
  list(
    @ProjectId() projectId: string,
    @QueryOf(PageQuery.extend(NameFilter.shape)) query: PageQuery & NameFilter,
  ): Promise<Page<Model>> {
    return this.models.list(projectId, query);
  }

  @Get(':ref')
  @Endpoint({ id: 'model', summary: 'Get a model', needs: 'READ', answer: Model })
  get(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<Model> {
    return this.models.get(projectId, ref);
  }

  @Post(':ref/predict')
  @Endpoint({ id: 'predict', summary: 'Predict rows at once', needs: 'READ', answer: Predictions })
  predict(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @BodyOf(PredictRequest) { rows }: PredictRequest,
  ): Promise<Predictions> {
    return this.predictions.predict(projectId, ref, rows);
  }

  @Delete(':ref')
  @Endpoint({ id: 'deleteModel', summary: 'Delete one version of a model', needs: 'WRITE' })
  delete(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<void> {
    return this.models.delete(projectId, ref);
  }
}
