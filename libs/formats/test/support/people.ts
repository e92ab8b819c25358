export const NAMES = ['name', 'age', 'score'];
export const ROWS = [
  ['Ann', 31, 1.5],
  ['Bo', 42, 2.25],
  ['Cy', 27, 3],
];
export const HEADER = 'name,age,score\n';
export const BODY = 'Ann,31,1.5\nBo,42,2.25\nCy,27,3\n';
export const FILE = HEADER + BODY;
