const SYSTEM_ENTRY =
  /(^|\/)(__MACOSX\/|\.(?!\.?\/)|~\$[^/]*$|(Thumbs\.db|desktop\.ini|_SUCCESS|_(common_)?metadata)$)|\/$/i;
const NOTES =
  /(^|\/)(read[-_ ]?me([-_ ][^/.]*)?|[^/]*[-_ ]readme|licen[cs]e|copying|copyright|notice|changelog|changes|citation|authors|manifest|(md5|sha\d+)sums?)(\.(txt|text|1st))?$/i;
const DOCUMENTS_AND_CODE =
  /\.(md|markdown|rst|names|bib|cff|tex|py|r|rmd|ipynb|sql|sh|do|sas|sps|js|css|ya?ml|toml|ini|url|md5|sha\d+)$|(^|\/)(datapackage|dataset-metadata|[^/]*\.csv-metadata)\.json$/i;
const MARKER =
  /(^|\/)(_(SUCCESS|(common_)?metadata|(started|committed)_\w+|temporary\/.*|(delta_log|spark_metadata|change_data|symlink_format_manifest|logs\/history)\/.*)|[^/]*(\.crc|_\$folder\$))$/;
const PART = /(^|\/)(part[-._]([mr]-)?\d+|\d{6}_\d+|run-\d+-part-)[^/]*$/;
const ARCHIVE = /\.(zip|tar(\.\w+)?|tgz|tbz2?|txz|tzst)$/i;

/** What Spark, Hadoop and Delta Lake write beside the data. */
export const isMarker = (name: string): boolean => MARKER.test(name);

/** The output of one task of Spark, Hadoop, Hive or Dask. */
export const isPartName = (name: string | null): boolean => name !== null && PART.test(name);

export const isArchiveName = (name: string): boolean => ARCHIVE.test(name);

/** Folders, and what operating systems and tools leave behind. */
export const isSystemEntry = (name: string): boolean => SYSTEM_ENTRY.test(name);

/** Documentation and code that come with data. By content alone they look like a table of one column. */
export const isDocumentation = (name: string): boolean => NOTES.test(name) || DOCUMENTS_AND_CODE.test(name);

/** Natural sort order: part-2 comes before part-10. */
export function inNameOrder<Entry extends { name: string }>(entries: readonly Entry[]): Entry[] {
  const collator = new Intl.Collator('en', { numeric: true });
  return entries.toSorted((a, b) => collator.compare(a.name, b.name));
}
