import { flowOf } from '../src/queue/flow-queue.js';

const shape = ({ data, children }) => [data.position ?? 'root', ...children.map(shape)];

it('hangs each job of a workflow under the first that needs it', () => {
  // A diamond, and a job by itself.
  expect(shape(flowOf('wfl', [[], [0], [0], [1, 2], []]))).toEqual(['root', [3, [1, [0]], [2]], [4]]);
});
