import { AssayError } from '#contract';
import { theFile } from '../common/errors.js';

/** A format that is recognized but cannot be read. */
export interface UnsupportedFormat {
  what: string;
  fix: string;
  /** If so, skipping it in an archive could lose rows, so it is an error. */
  mayHoldRows: boolean;
}

const sheet = (what: string): UnsupportedFormat => ({
  what,
  fix: 'Save it as .xlsx or CSV.',
  mayHoldRows: true,
});
const data = (what: string): UnsupportedFormat => ({
  what,
  fix: 'Export the table as CSV or Parquet.',
  mayHoldRows: true,
});
const archive = (what: string): UnsupportedFormat => ({
  what,
  fix: 'Unpack it and send what is inside, or pack that with gzip or zip.',
  mayHoldRows: true,
});
const document = (what: string): UnsupportedFormat => ({
  what,
  fix: 'Send the table as CSV, JSON, Parquet or .xlsx.',
  mayHoldRows: false,
});

export const LEGACY_DOCUMENT = document('an old Office document');
export const ENCRYPTED_WORKBOOK: UnsupportedFormat = {
  what: 'a password-protected workbook',
  fix: 'Remove the password and save it as .xlsx.',
  mayHoldRows: true,
};
export const HTML = document('an HTML page');
export const XML = document('an XML document');
export const BINARY = document('a binary file of an unknown kind');

/** Magic numbers, matched against the head of the file as Latin-1. No text table begins like these. */
/* eslint-disable no-control-regex */
export const SIGNATURES: readonly (readonly [RegExp, UnsupportedFormat])[] = [
  [/^%PDF-\d\.\d\s/, document('a PDF document')],
  [/^\{\\rtf1/, document('an RTF document')],
  [/^(\x89PNG\r\n|\xff\xd8\xff[\xdb\xe0-\xef]\0|II\*\0[^]{3}\0|MM\0\*|RIFF[^]{4}WEBP)/, document('an image')],
  [/^\x04\x22\x4d\x18/, archive('an LZ4 file')],
  [/^7z\xbc\xaf\x27\x1c/, archive('a 7z archive')],
  [/^Rar!\x1a\x07/, archive('a RAR archive')],
  [/^SQLite format 3\0/, data('an SQLite database')],
  [/^[^]{8}DUCK[^]\0{7}/, data('a DuckDB database')],
  [/^\0\x01\0\0Standard (Jet|ACE) DB/, data('an Access database')],
  [/^FEA1\0/, { ...data('a Feather file of version 1'), fix: 'Save it as Feather version 2 or Parquet.' }],
  [/^Obj\x01[^]*avro\./, data('an Avro file')],
  [/^\x89HDF\r\n/, data('an HDF5 file')],
  [/^(\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB)/, data('a SAS file')],
  [/^\$FL[23]@\(#\)/, data('an SPSS file')],
  [/^(<stata_dta>|[\x69-\x73][\x01\x02]\x01\0)/, data('a Stata file')],
  [/^RD[XA][23]\n[XA]\n|^X\n\0\0\0[\x02\x03]/, data('an R data file')],
];
/* eslint-enable no-control-regex */

/** A header could begin like these, so they count only in a file that is not text. */
export const WEAK_SIGNATURES: readonly (readonly [RegExp, UnsupportedFormat])[] = [
  [/^ORC/, data('an ORC file')],
  [/^PARE/, data('an encrypted Parquet file')],
  [/^(GIF8[79]a|BM|\xff\xd8\xff|[^]{4}ftyp(hei|avif|mif))/, document('an image')],
];

/** Formats that are zip archives, by an entry that they always have. */
export const ZIP_FORMATS: readonly (readonly [RegExp, UnsupportedFormat])[] = [
  [/^xl\/workbook\.bin$/i, sheet('a binary Excel workbook (.xlsb)')],
  [/^word\/document\d*\.xml$/i, document('a Word document (.docx)')],
  [/^ppt\/presentation\.xml$/i, document('a PowerPoint presentation (.pptx)')],
  [/^Index\/Document\.iwa$/, sheet('an Apple Numbers document')],
];
export const OPEN_DOCUMENT = document('an OpenDocument text or presentation');

export function unsupportedError(
  file: { name: string | null },
  { what, fix }: UnsupportedFormat,
): AssayError {
  return new AssayError('UNSUPPORTED_FILE', `${theFile(file)} is ${what}, which cannot be read. ${fix}`);
}
