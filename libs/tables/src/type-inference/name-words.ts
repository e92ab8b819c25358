/** The words of a column's name, in lower case. `orderDate`, `order_date` and `Order date` have the same ones. */
export const wordsOfName = (name: string): string[] =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u);

export const hasWord = (name: string, word: RegExp): boolean =>
  wordsOfName(name).some((part) => word.test(part));
