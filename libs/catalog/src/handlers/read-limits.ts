import type { ReadLimits } from '#compute';
import { MEBIBYTE, type Settings } from '#platform';

export const limitsOf = (settings: Settings): ReadLimits => ({
  unpackedBytes: settings.ASSAY_MAX_UNPACKED_MB * MEBIBYTE,
  columns: settings.ASSAY_MAX_COLUMNS,
  lineBytes: settings.ASSAY_MAX_LINE_MB * MEBIBYTE,
});
