const SPECIAL = new Map(
  Object.entries({
    AUTO: 'Automatic',
    KMEANS: 'K-means',
    PCA: 'PCA',
    IQR: 'IQR',
    DBSCAN: 'DBSCAN',
    Z_SCORE: 'Z-score',
    CSV: 'CSV',
    JSON: 'JSON',
    JSON_LINES: 'JSON lines',
    XLSX: 'Excel',
    XLS: 'Excel 97–2003',
    ODS: 'OpenDocument',
    STRING: 'Text',
    ID_LIKE: 'Like an id',
    STDDEV: 'Standard deviation',
    AREA_UNDER_ROC: 'ROC AUC',
    AREA_UNDER_PR: 'PR AUC',
    RMSE: 'RMSE',
    MAE: 'MAE',
    R2: 'R²',
    SQL: 'SQL',
    FN: 'Function',
    AS: 'New name',
  }),
);

/** A name of the API, such as `LOG_LOSS` or `fillMissing`, as words. */
export function wordsOf(name: string): string {
  const constant = name.replace(/([a-z\d])([A-Z][a-z])/g, '$1_$2').toUpperCase();
  return SPECIAL.get(constant) ?? constant[0] + constant.slice(1).toLowerCase().replaceAll('_', ' ');
}
