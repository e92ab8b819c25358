import { Controller, Delete, Get, Param, Post, Put, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { Request } from 'express';
import { DirectUploadsService, UploadsService } from '#catalog';
import { NewUpload, type Page, PageQuery, Upload, UploadPage } from '#contract';
import { ProjectId } from '../auth/auth.guard.js';
import { bytesOf } from '../datasets/incoming-upload.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, IdempotencyKeyHeader, originOf, QueryOf } from '../http/request-parts.js';

@Controller('v1/uploads')
export class UploadsController {
  constructor(
    private readonly uploads: UploadsService,
    private readonly direct: DirectUploadsService,
  ) {}

  @Post()
  @Endpoint({
    id: 'createUpload',
    summary: 'Get presigned URLs to upload to',
    needs: 'WRITE',
    response: Upload,
    status: 201,
    idempotent: true,
  })
  create(
    @ProjectId() projectId: string,
    @BodyOf(NewUpload) upload: NewUpload,
    @IdempotencyKeyHeader() idempotencyKey: string | undefined,
    @Req() request: Request,
  ): Promise<Upload> {
    return this.direct.create(projectId, upload, originOf(request), idempotencyKey);
  }

  @Put(':id/files/:file/parts/:part')
  @Endpoint({
    id: 'putUploadPart',
    summary: 'Where presigned URLs point when the store is a folder',
    needs: 'NO_KEY',
    status: 200,
  })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  putPart(
    @Param('id') id: string,
    @Param('file') file: string,
    @Param('part') part: string,
    @Query('signature') signature: string,
    @Req() request: Request,
  ): Promise<void> {
    const address = { id, file: Number(file), part: Number(part), signature: String(signature) };
    return this.direct.receivePart(address, bytesOf(request));
  }

  @Get()
  @Endpoint({ id: 'uploads', summary: 'List uploads', needs: 'READ', response: UploadPage })
  list(@ProjectId() projectId: string, @QueryOf(PageQuery) query: PageQuery): Promise<Page<Upload>> {
    return this.uploads.list(projectId, query);
  }

  @Get(':id')
  @Endpoint({ id: 'upload', summary: 'Get an upload', needs: 'READ', response: Upload })
  get(@ProjectId() projectId: string, @Param('id') id: string): Promise<Upload> {
    return this.uploads.get(projectId, id);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteUpload', summary: 'Delete the uploaded bytes; datasets stay', needs: 'WRITE' })
  delete(@ProjectId() projectId: string, @Param('id') id: string): Promise<void> {
    return this.uploads.delete(projectId, id);
  }
}
