import { Name } from '../../common/names.js';
import { Engine } from '../../datasets/engine.js';

export const SaveAs = Name.optional().describe('Stores the output as the next version of this dataset name.');

export const ChosenEngine = Engine.optional().describe('By default, DUCKDB.');
