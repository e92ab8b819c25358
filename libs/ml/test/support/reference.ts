import { columnsOf, recorded } from '../../../../test/parity/recorded.js';

export const reference = recorded('models');

export const referenceTable = columnsOf(reference.table);

export const REFERENCE_FEATURES = ['a', 'b', 'noise', 'group'];
