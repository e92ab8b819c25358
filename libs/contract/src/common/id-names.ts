const ID_NAMES = [
  /(^|[^a-z])(id|uuid|guid|key)$/i,
  /[a-z](Id|ID|Key)$/,
  /^id[^a-z]/i,
  /^(row.?(id|num(ber)?)|unnamed: 0)$/i,
];

/** Whether a column's name says that it identifies its row. */
export const isIdName = (name: string): boolean => ID_NAMES.some((pattern) => pattern.test(name));
