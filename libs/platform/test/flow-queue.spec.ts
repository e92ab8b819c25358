import { flowOf } from '../src/queue/flow-queue.js';

const shape = ({ data, children }) => [data.position ?? 'root', ...children.map(shape)];

it('makes each job of a workflow a child of the first job that depends on it', () => {
  // A diamond, and a job by itself.
  expect(shape(flowOf('wfl', [[], [0], [0], [1, 2], []]))).toEqual(['root', [3, [1, [0]], [2]], [4]]);
});
