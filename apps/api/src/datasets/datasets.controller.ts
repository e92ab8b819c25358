import { Controller, Delete, Get, Param, Post, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiResponse } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import {
  DatasetsService,
  ExportService,
  Histories,
  PreviewService,
  ProfilesService,
  RowsService,
  StorageService,
  StreamedUploadsService,
} from '#catalog';
import {
  Dependants,
  AggregateQuery,
  CursorQuery,
  Dataset,
  DatasetFilter,
  DatasetPage,
  DatasetStorage,
  ExportQuery,
  Job,
  type Page,
  PageQuery,
  PreviewQuery,
  Profile,
  ProfileQuery,
  RejectedRowPage,
  RowPage,
  TableResult,
} from '#contract';
import { ProjectId } from '../auth/auth.guard.js';
import { respondToSubmission } from '../http/respond-to-submission.js';
import { DeleteQuery } from '../http/delete-query.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, IdempotencyKeyHeader, QueryOf } from '../http/request-parts.js';
import { EXPORT_MEDIA_TYPES, sendExport } from '../http/send-export.js';
import { readIncomingUpload } from './incoming-upload.js';
import { RowsQueryString, toRowsQuery } from './rows-query.js';
import { toIngestSpec, UploadQuery } from './upload-query.js';

const BINARY = { type: 'string', format: 'binary' } as const;

const ListQuery = PageQuery.extend({
  ...DatasetFilter.shape,
  history: z
    .stringbool()
    .optional()
    .describe('Lists every earlier file and upload of each version, however many appends there were.'),
});
type ListQuery = z.infer<typeof ListQuery>;

@Controller('v1/datasets')
export class DatasetsController {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly uploads: StreamedUploadsService,
    private readonly rows: RowsService,
    private readonly previews: PreviewService,
    private readonly profiles: ProfilesService,
    private readonly exports: ExportService,
    private readonly histories: Histories,
    private readonly storage: StorageService,
  ) {}

  @Post()
  @Endpoint({
    id: 'uploadDataset',
    summary: 'Upload files and ingest them',
    needs: 'WRITE',
    response: Job,
    status: 202,
    idempotent: true,
  })
  @ApiConsumes('application/octet-stream', 'multipart/form-data')
  @ApiBody({
    description: 'The file itself, or a form with one or more parts named `file`.',
    schema: { anyOf: [BINARY, { type: 'object', properties: { file: { type: 'array', items: BINARY } } }] },
  })
  async upload(
    @ProjectId() projectId: string,
    @QueryOf(UploadQuery) { wait, timeLimitSeconds, ...query }: UploadQuery,
    @IdempotencyKeyHeader() idempotencyKey: string | undefined,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const options = { wait, timeLimitSeconds, idempotencyKey };
    respondToSubmission(
      response,
      await this.uploads.ingest(projectId, readIncomingUpload(request), toIngestSpec(query), options),
      wait,
    );
  }

  @Get()
  @Endpoint({ id: 'datasets', summary: 'List datasets', needs: 'READ', response: DatasetPage })
  async list(
    @ProjectId() projectId: string,
    @QueryOf(ListQuery) { history, ...query }: ListQuery,
  ): Promise<Page<Dataset>> {
    const page = await this.datasets.list(projectId, query);
    return history ? { ...page, items: await this.histories.complete(page.items) } : page;
  }

  @Get(':ref')
  @Endpoint({ id: 'dataset', summary: 'Get a dataset', needs: 'READ', response: Dataset })
  async get(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<Dataset> {
    return (await this.histories.complete([await this.datasets.get(projectId, ref)]))[0];
  }

  @Get(':ref/storage')
  @Endpoint({
    id: 'datasetStorage',
    summary: 'See how it is stored',
    needs: 'READ',
    response: DatasetStorage,
  })
  async getStorage(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<DatasetStorage> {
    return this.storage.describe(await this.datasets.get(projectId, ref));
  }

  @Get(':ref/rows')
  @Endpoint({ id: 'datasetRows', summary: 'Page through its rows', needs: 'READ', response: RowPage })
  async getRows(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @QueryOf(RowsQueryString) query: RowsQueryString,
  ): Promise<RowPage> {
    return this.rows.page(await this.datasets.get(projectId, ref), toRowsQuery(query));
  }

  @Post(':ref/aggregate')
  @Endpoint({
    id: 'aggregateDataset',
    summary: 'Aggregate it at once, without a job',
    needs: 'READ',
    response: TableResult,
  })
  async aggregate(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @BodyOf(AggregateQuery) query: AggregateQuery,
  ): Promise<TableResult> {
    return this.rows.aggregate(await this.datasets.get(projectId, ref), query);
  }

  @Post(':ref/preview')
  @Endpoint({
    id: 'previewSteps',
    summary: 'Preview the result of steps, and store nothing',
    needs: 'READ',
    response: TableResult,
  })
  async preview(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @BodyOf(PreviewQuery) query: PreviewQuery,
  ): Promise<TableResult> {
    return this.previews.show(projectId, await this.datasets.get(projectId, ref), query);
  }

  @Get(':ref/rejected')
  @Endpoint({
    id: 'datasetRejectedRows',
    summary: 'Page through the malformed rows that were set aside',
    needs: 'READ',
    response: RejectedRowPage,
  })
  async getRejected(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @QueryOf(CursorQuery) query: CursorQuery,
  ): Promise<RejectedRowPage> {
    return this.rows.rejectedPage(await this.datasets.get(projectId, ref), query);
  }

  @Get(':ref/profile')
  @Endpoint({ id: 'datasetProfile', summary: 'Get its stored profile', needs: 'READ', response: Profile })
  async getProfile(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @QueryOf(ProfileQuery) { wait }: ProfileQuery,
  ): Promise<Profile> {
    return this.profiles.get(projectId, await this.datasets.get(projectId, ref), wait);
  }

  @Get(':ref/export')
  @ApiResponse({
    status: 200,
    content: Object.fromEntries(Object.values(EXPORT_MEDIA_TYPES).map((type) => [type, { schema: BINARY }])),
  })
  @Endpoint({ id: 'exportDataset', summary: 'Download it', needs: 'READ', status: 200 })
  async export(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @QueryOf(ExportQuery) query: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    const dataset = await this.datasets.get(projectId, ref);
    await sendExport(response, dataset.name ?? dataset.id, query.format, (signal) =>
      this.exports.bytesOf(dataset, query, signal),
    );
  }

  @Get(':ref/dependants')
  @Endpoint({
    id: 'datasetDependants',
    summary: 'List what needs it, or was made from it',
    needs: 'READ',
    response: Dependants,
  })
  dependants(@ProjectId() projectId: string, @Param('ref') ref: string): Promise<Dependants> {
    return this.datasets.dependantsOf(projectId, ref);
  }

  @Delete(':ref')
  @Endpoint({ id: 'deleteDataset', summary: 'Delete one version of a dataset', needs: 'WRITE' })
  delete(
    @ProjectId() projectId: string,
    @Param('ref') ref: string,
    @QueryOf(DeleteQuery) { force }: DeleteQuery,
  ): Promise<void> {
    return this.datasets.delete(projectId, ref, force);
  }
}
