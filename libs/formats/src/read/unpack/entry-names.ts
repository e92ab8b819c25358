const CLUTTER =
  /(^|\/)(__MACOSX\/|\.(?!\.?\/)|~\$[^/]*$|(Thumbs\.db|desktop\.ini|_SUCCESS|_(common_)?metadata)$)|\/$/i;
const NOTES =
  /(^|\/)(read[-_ ]?me([-_ ][^/.]*)?|[^/]*[-_ ]readme|licen[cs]e|copying|copyright|notice|changelog|changes|citation|authors|manifest|(md5|sha\d+)sums?)(\.(txt|text|1st))?$/i;
const DOCUMENTS_AND_CODE =
  /\.(md|markdown|rst|names|bib|cff|tex|py|r|rmd|ipynb|sql|sh|do|sas|sps|js|css|ya?ml|toml|ini|url|md5|sha\d+)$|(^|\/)(datapackage|dataset-metadata|[^/]*\.csv-metadata)\.json$/i;

/** Folders, and what operating systems and tools leave behind. */
export const isClutter = (name: string): boolean => CLUTTER.test(name);

/** Text that comes with data. Content cannot tell it from a table of one column. */
export const isCompanion = (name: string): boolean => NOTES.test(name) || DOCUMENTS_AND_CODE.test(name);

/** Numbers count as numbers: part-2 comes before part-10. */
export function inNameOrder<Entry extends { name: string }>(entries: readonly Entry[]): Entry[] {
  const collator = new Intl.Collator('en', { numeric: true });
  return entries.toSorted((a, b) => collator.compare(a.name, b.name));
}
