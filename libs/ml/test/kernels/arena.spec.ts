import { Arena } from '../../src/kernels/arena.js';
import { runInParallel, useThreads } from '../../src/kernels/threads.js';

it('reuses freed memory, cleared, and leaves other arenas alone', () => {
  const [first, second, third] = [new Arena(), new Arena(), new Arena()];
  const freed = first.doubles(100_000).fill(1);
  const kept = second.doubles(100_000).fill(2);
  first.release();
  const [again, larger] = [third.doubles(90_000), third.doubles(200_000)];
  expect(again.byteOffset).toBe(freed.byteOffset);
  expect([new Set(again), new Set(larger), new Set(kept)]).toEqual([
    new Set([0]),
    new Set([0]),
    new Set([2]),
  ]);
  expect(() => third.bytes(2 ** 32)).toThrow(expect.objectContaining({ code: 'MEMORY_LIMIT' }));
});

it('reports a kernel that fails, and goes on working', () => {
  useThreads(2, 0);
  const arena = new Arena();
  const [scores, rows] = [arena.doubles(1), arena.integers(800)];
  expect(() => runInParallel('addToRows', 8, 8, 2 ** 32 - 64, rows.byteOffset, 0, 800, 1)).toThrow(
    /addToRows failed/,
  );
  runInParallel('addToRows', 8, 8, scores.byteOffset, rows.byteOffset, 0, 1, 1.5);
  expect(scores[0]).toBe(1.5);
});
