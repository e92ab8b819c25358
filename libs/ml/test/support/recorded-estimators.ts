import { recorded as loadRecorded } from '../../../../test/parity/recorded.js';

export const reference = loadRecorded('estimators');
