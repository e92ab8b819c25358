import { type DatasetEntry, listDatasets } from './operations/datasets.js';
import { listModels, type ModelEntry } from './operations/models.js';
import { type Pages, usePages } from './use-pages.js';

// A page has 100 entries. Pickers and searches work on what has been loaded.
const EAGER_PAGES = 20;

export const useDatasets = (): Pages<DatasetEntry> => usePages(listDatasets({}), { eagerPages: EAGER_PAGES });

export const useModels = (): Pages<ModelEntry> => usePages(listModels({}), { eagerPages: EAGER_PAGES });
