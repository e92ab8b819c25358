import { columnsOf, recorded } from '../../../../test/parity/recorded.js';

export const answers = recorded('models');

export const referenceTable = columnsOf(answers.table);

export const REFERENCE_FEATURES = ['a', 'b', 'noise', 'group'];
