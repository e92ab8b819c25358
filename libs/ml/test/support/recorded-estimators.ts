import { recorded as recordedAnswers } from '../../../../test/parity/recorded.js';

export const answers = recordedAnswers('estimators');
