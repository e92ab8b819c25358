import type { JobHandler } from './job-handler.js';

export const ingestHandler: JobHandler<'ingest'> = {
  key: 'ingest',
  async run(spec, context) {
    const { table, warnings } = await context.compute('ingest', {
      files: await context.uploadedFiles(spec.upload),
    });
    return {
      dataset: { ...(await context.storeTable(table)), name: spec.name, warnings },
      profileNext: true,
    };
  },
};
