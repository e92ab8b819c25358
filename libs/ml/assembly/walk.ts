import { addAt, at4, at8 } from './common';

// A split is 24 bytes: a threshold; 4 × feature + kind; and its children, numbered as in trees/ensemble.ts.
// Kinds 0 and 1 are numeric, and send missing values left and right. For the others, the threshold holds a
// set's offset or a code.
const SPLIT_BYTES: usize = 24;
const LEFT_IF_IN_SET = 2;
const WALKED_ROWS = 256;

/**
 * Adds every tree's leaf values to the scores of this task's rows. The rows descend a tree together, one
 * level at a time, so that their loads overlap and no branch depends on the data.
 */
export function walkTrees(
  task: i32,
  splits: usize,
  sets: usize,
  roots: usize,
  treeCount: i32,
  leafValues: usize,
  leafWidth: i32,
  outputCount: i32,
  numbers: usize,
  codes: usize,
  rowCount: i32,
  scores: usize,
  work: usize,
): void {
  const from = task * WALKED_ROWS;
  const count = min(WALKED_ROWS, rowCount - from);
  const walking = work + usize(from) * 12;
  const leaves = at8(walking, WALKED_ROWS);
  const ownNumbers = at8(numbers, from);
  for (let tree = 0; tree < treeCount; tree++) {
    const root = load<i32>(at4(roots, tree));
    for (let row = 0; row < count; row++) {
      store<i32>(at8(walking, row), row);
      store<i32>(at8(walking, row), root, 4);
      store<i32>(at4(leaves, row), root);
    }
    for (let end = root < 0 ? walking : at8(walking, count); end > walking;) {
      let kept = walking;
      for (let entry = walking; entry < end; entry += 8) {
        const row = load<i32>(entry);
        const split = splits + usize(load<i32>(entry, 4)) * SPLIT_BYTES;
        const test = load<i32>(split, 8);
        const place = (test >> 2) * rowCount + row;
        let side: i32;
        if ((test & 2) === 0) {
          const value = load<f64>(at8(ownNumbers, place));
          side = i32(value > load<f64>(split)) | (i32(value !== value) & test);
        } else {
          const code = load<i32>(at4(codes, place + from));
          const given = i32(load<f64>(split));
          side =
            (test & 3) === LEFT_IF_IN_SET
              ? 1 ^ ((i32(load<u8>(sets + usize(given + (code >> 3)))) >> (code & 7)) & 1)
              : i32(code === given);
        }
        const next = load<i32>(at4(split, side), 12);
        store<i32>(at4(leaves, row), next);
        store<i32>(kept, row);
        store<i32>(kept, next, 4);
        kept += usize(~next >>> 31) << 3;
      }
      end = kept;
    }
    const firstOutput = leafWidth === 1 ? tree % outputCount : 0;
    for (let at = 0; at < leafWidth; at++) {
      const own = at8(scores, (firstOutput + at) * rowCount + from);
      for (let row = 0; row < count; row++)
        addAt(at8(own, row), load<f64>(at8(leafValues, ~load<i32>(at4(leaves, row)) * leafWidth + at)));
    }
  }
}
