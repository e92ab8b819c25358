// Whether Assay and a peer gave the same output. Each check throws if they did not.

const DEFAULT_TOLERANCE = 1e-9;

export function requireClose(what, ours, theirs, tolerance) {
  if (!(Math.abs(ours - theirs) <= tolerance))
    throw new Error(`The outputs differ in ${what}: ${ours} against ${theirs}.`);
}

/** Numbers, text, and lists and objects of them. */
export function requireSame(what, ours, theirs, tolerance = DEFAULT_TOLERANCE) {
  if (typeof ours === 'number' && typeof theirs === 'number')
    return requireClose(what, ours, theirs, tolerance * Math.max(1, Math.abs(theirs)));
  if (ours && theirs && typeof ours === 'object' && typeof theirs === 'object') {
    for (const key of Object.keys({ ...ours, ...theirs }))
      requireSame(`${what}.${key}`, ours[key], theirs[key], tolerance);
  } else if (ours !== theirs) {
    throw new Error(
      `The outputs differ in ${what}: ${JSON.stringify(ours)} against ${JSON.stringify(theirs)}.`,
    );
  }
}

/** Tables of lists, whose rows may come in any order. Their first columns are their keys. */
export function requireSameTables(ours, theirs) {
  const sorted = (rows) => rows.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  for (const name of Object.keys({ ...ours, ...theirs })) {
    if (!ours[name]?.length || !theirs[name]?.length) throw new Error(`An output has no rows of ${name}.`);
    requireSame(name, sorted(ours[name]), sorted(theirs[name]));
  }
}

/** The fraction of pairs of a 1 and a 0 in which the 1 scores higher. A tie counts half. */
export function areaUnderRoc(scores, labels) {
  if (scores.length !== labels.length || !scores.every(Number.isFinite))
    throw new Error('Some rows have no score.');
  const tallies = new Map();
  for (const [row, score] of scores.entries()) {
    if (!tallies.has(score)) tallies.set(score, [0, 0]);
    tallies.get(score)[labels[row]]++;
  }
  let [zerosBelow, wins] = [0, 0];
  for (const [, [zeros, ones]] of [...tallies].sort(([a], [b]) => a - b)) {
    wins += ones * (zerosBelow + zeros / 2);
    zerosBelow += zeros;
  }
  return wins / (zerosBelow * (labels.length - zerosBelow));
}
