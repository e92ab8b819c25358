import type { Format } from './common/format.js';
import { arrow } from './sources/arrow/arrow-format.js';
import { ods } from './sources/ods/ods-format.js';
import { parquet } from './sources/parquet/parquet-format.js';
import { xls } from './sources/xls/xls-format.js';
import { xlsx } from './sources/xlsx/xlsx-format.js';
import { bzip2 } from './unpack/containers/bzip2.js';
import { gzip } from './unpack/containers/gzip.js';
import { tar } from './unpack/containers/tar.js';
import { xz } from './unpack/containers/xz.js';
import { zip } from './unpack/containers/zip.js';
import { zstd } from './unpack/containers/zstd.js';

/** The first that matches is taken, so formats that are zip archives come before zip. Anything else may be text. */
export const FORMATS: readonly Format[] = [tar, gzip, bzip2, xz, zstd, parquet, arrow, xlsx, xls, ods, zip];
