const SYSTEM_ENTRY =
  /(^|\/)(__MACOSX\/|\.(?!\.?\/)|~\$[^/]*$|(Thumbs\.db|desktop\.ini|_SUCCESS|_(common_)?metadata)$)|\/$/i;
const NOTES =
  /(^|\/)(read[-_ ]?me([-_ ][^/.]*)?|[^/]*[-_ ]readme|licen[cs]e|copying|copyright|notice|changelog|changes|citation|authors|manifest|(md5|sha\d+)sums?)(\.(txt|text|1st))?$/i;
const DOCUMENTS_AND_CODE =
  /\.(md|markdown|rst|names|bib|cff|tex|py|r|rmd|ipynb|sql|sh|do|sas|sps|js|css|ya?ml|toml|ini|url|md5|sha\d+)$|(^|\/)(datapackage|dataset-metadata|[^/]*\.csv-metadata)\.json$/i;

/** Folders, and what operating systems and tools leave behind. */
export const isSystemEntry = (name: string): boolean => SYSTEM_ENTRY.test(name);

/** Documentation and code that come with data. By content alone they look like a table of one column. */
export const isDocumentation = (name: string): boolean => NOTES.test(name) || DOCUMENTS_AND_CODE.test(name);

/** Natural sort order: part-2 comes before part-10. */
export function inNameOrder<Entry extends { name: string }>(entries: readonly Entry[]): Entry[] {
  const collator = new Intl.Collator('en', { numeric: true });
  return entries.toSorted((a, b) => collator.compare(a.name, b.name));
}
