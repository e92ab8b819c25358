import type { Command } from 'commander';
import type { Dataset, Model } from '#client';
import { describeModel } from '../output/models.js';
import { formatTable } from '../output/table.js';
import { describeDataset, describeStorage } from '../output/tables.js';
import { formatTimestamp, refOf } from '../output/text.js';
import { addAction, addDelete, addList } from './records.js';

const FORCE = 'even if a schedule needs it';

const formatDatasets = (datasets: Dataset[]): string =>
  formatTable(
    ['dataset', 'rows', 'columns', 'made'],
    datasets.map((dataset) => [
      refOf(dataset),
      dataset.rowCount,
      dataset.columns.length,
      formatTimestamp(dataset.createdAt),
    ]),
  );

const formatModels = (models: Model[]): string =>
  formatTable(
    ['model', 'algorithm', 'target', 'promoted', 'made'],
    models.map((model) => [
      refOf(model),
      model.algorithm,
      model.target,
      model.promoted ? 'yes' : '',
      formatTimestamp(model.createdAt),
    ]),
  );

export function addCatalogCommands(program: Command): void {
  const datasets = program.command('datasets').description('list, show and delete datasets');
  addList(datasets, ({ client }) => client.datasets.list(), formatDatasets);
  addAction(
    datasets,
    'show <dataset>',
    'its columns, and how it was read',
    ({ client }, ref) => client.datasets.get(ref),
    describeDataset,
  );
  addAction(
    datasets,
    'storage <dataset>',
    'its files, and how much of them it shares',
    ({ client }, ref) => client.datasets.storage(ref),
    describeStorage,
  );
  addDelete(datasets, 'delete <dataset>', 'delete one version', ({ client }, ref, flags) =>
    client.datasets.delete(ref, flags),
  ).option('--force', FORCE);

  const models = program.command('models').description('list, show, promote and delete models');
  const served = (model: Model): string => `The name now means ${refOf(model)}`;
  addList(models, ({ client }) => client.models.list(), formatModels);
  addAction(
    models,
    'show <model>',
    'its metrics and what it learned',
    ({ client }, ref) => client.models.get(ref),
    describeModel,
  );
  addAction(
    models,
    'promote <model>',
    'make the model’s name refer to this version',
    ({ client }, ref) => client.models.promote(ref),
    served,
  );
  addAction(
    models,
    'rollback <name>',
    'undo the last promotion',
    ({ client }, name) => client.models.rollBack(name),
    served,
  );
  addDelete(models, 'delete <model>', 'delete one version', ({ client }, ref, flags) =>
    client.models.delete(ref, flags),
  ).option('--force', FORCE);
}
