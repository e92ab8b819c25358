import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo';
import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { GraphQLModule } from '@nestjs/graphql';
import { KeysService } from '#catalog';
import { LOGGER, type Logger } from '#platform';
import { AuthGuard } from './auth/auth.guard.js';
import { CorrelationsResolver } from './datasets/correlations.resolver.js';
import { DatasetsController } from './datasets/datasets.controller.js';
import { DatasetsResolver } from './datasets/datasets.resolver.js';
import { DatasetLineageResolver, ModelLineageResolver } from './datasets/lineage.resolver.js';
import { StorageResolver } from './datasets/storage.resolver.js';
import { graphqlOptions } from './graphql/graphql-options.js';
import { HealthController } from './health/health.controller.js';
import { ProblemFilter } from './http/problem.filter.js';
import { JobsController } from './jobs/jobs.controller.js';
import { JobsResolver } from './jobs/jobs.resolver.js';
import { KeysController } from './keys/keys.controller.js';
import { KeysResolver } from './keys/keys.resolver.js';
import { ViewerController } from './keys/viewer.controller.js';
import { ModelsController } from './models/models.controller.js';
import { ModelsResolver } from './models/models.resolver.js';
import { ProjectsController } from './projects/projects.controller.js';
import { ProjectsResolver } from './projects/projects.resolver.js';
import { SchedulesController } from './schedules/schedules.controller.js';
import { SchedulesResolver } from './schedules/schedules.resolver.js';
import { UploadsController } from './uploads/uploads.controller.js';
import { UploadsResolver } from './uploads/uploads.resolver.js';
import { WebhooksController } from './webhooks/webhooks.controller.js';
import { WebhooksResolver } from './webhooks/webhooks.resolver.js';
import { WorkflowsController } from './workflows/workflows.controller.js';
import { WorkflowsResolver } from './workflows/workflows.resolver.js';

@Module({
  imports: [
    GraphQLModule.forRootAsync<ApolloDriverConfig>({
      driver: ApolloDriver,
      inject: [KeysService, LOGGER],
      useFactory: (keys: KeysService, logger: Logger) => graphqlOptions(keys, logger),
    }),
  ],
  controllers: [
    HealthController,
    DatasetsController,
    UploadsController,
    JobsController,
    ModelsController,
    WorkflowsController,
    SchedulesController,
    WebhooksController,
    KeysController,
    ViewerController,
    ProjectsController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AuthGuard },
    { provide: APP_FILTER, useClass: ProblemFilter },
    DatasetsResolver,
    CorrelationsResolver,
    DatasetLineageResolver,
    StorageResolver,
    ModelLineageResolver,
    UploadsResolver,
    JobsResolver,
    ModelsResolver,
    WorkflowsResolver,
    SchedulesResolver,
    WebhooksResolver,
    KeysResolver,
    ProjectsResolver,
  ],
})
export class ApiModule {}
