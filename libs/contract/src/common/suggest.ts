import { distance } from 'fastest-levenshtein';

const MAX_COMPARED_LENGTH = 200;
const MAX_QUOTED_LENGTH = 80;

/** Users' text in a message: quoted, escaped and of bounded length. */
export function quote(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}

export function quoteAll(texts: readonly string[], maxShown: number = 10): string {
  const shown = texts.slice(0, maxShown).map(quote).join(', ');
  return texts.length > maxShown ? `${shown} and ${texts.length - maxShown} more` : shown;
}

/** The candidate that the name is most likely a typo of, if any is close. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const fold = (text: string): string => text.slice(0, MAX_COMPARED_LENGTH).toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.floor(Math.max(2, name.length / 2)) + 1;
  for (const candidate of candidates) {
    const edits = distance(fold(name), fold(candidate));
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** A closing sentence for an error about an unknown name. */
export function suggest(name: string, candidates: readonly string[]): string {
  const match = nearest(name, candidates);
  return match === undefined ? `Choose from ${quoteAll(candidates)}.` : `Did you mean ${quote(match)}?`;
}
