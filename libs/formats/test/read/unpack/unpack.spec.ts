import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { unpack } from '../../../src/read/unpack/index.js';
import { failure, fixture, withFile } from '../../support/files.js';
import { zipOf } from '../../support/zip.js';

const CSV = 'a,b\n1,2\n';
const PDF = '%PDF-1.7\n1 0 obj';
const PARQUET = fixture('unpack/table.parquet');
const XLSX = fixture('workbook/cells.xlsx');
const NOISE = createHash('shake256', { outputLength: 4000 }).digest();
const latin1 = (text) => Buffer.from(text, 'latin1');

function compoundFile(stream) {
  const bytes = Buffer.alloc(1024);
  bytes.write('d0cf11e0a1b11ae1', 'hex');
  bytes.write(stream, 640, 'utf16le');
  return bytes;
}

const run = (bytes, limits = {}, copies = 1) =>
  withFile(bytes, { limits }, async ({ session, file, limits, warn }, warnings) => {
    const files = (await unpack(session, Array(copies).fill(file), limits, warn)).map(({ path, ...rest }) => {
      expect(dirname(path)).toBe(session.options.workDir);
      return { ...rest, isInPlace: path === file.path, text: readFileSync(path, 'utf8') };
    });
    return { files, warnings };
  });

it.each([
  CSV,
  'PAR1,PAR2\n1,PAR1',
  'PK,name\n1,a\n',
  'BZh9,x\n1,2\n',
  'ORC,BM\n1,2\n',
  '<DATE>,<OPEN>\n1,2\n',
  '<b>Name</b>,note\n1,<i>x</i>\n',
  '<html>,n\n1,2\n',
  'a,b\n1,\0\x1b[0m\n',
  'a\x01b\x01c\n1\x012\x013\n',
  Buffer.from(CSV, 'utf16le'),
  Buffer.from('имя;город\nИван;Москва\n', 'utf16le').swap16(),
  Buffer.from(`\ufeff${CSV}`, 'utf16le'),
])('does not copy plain text: %#', async (bytes) => {
  expect((await run(bytes)).files).toMatchObject([{ format: 'TEXT', compression: null, isInPlace: true }]);
});

it.each([
  ['PARQUET', PARQUET],
  ['XLSX', XLSX],
  ['XLS', fixture('workbook/report.xls')],
  ['ODS', fixture('workbook/report.ods')],
  ['ARROW', fixture('unpack/table.feather')],
  ['TEXT', CSV],
])('detects %s, plain or compressed', async (format, bytes) => {
  const text = bytes.toString();
  for (const [compression, packed] of [
    [null, bytes],
    ['GZIP', gzipSync(bytes)],
    ['ZIP', zipOf({ x: bytes })],
    ['ZIP', zipOf({ 'x.gz': gzipSync(bytes) })],
  ]) {
    expect((await run(packed)).files).toMatchObject([{ format, compression, text }]);
  }
});

it('reads every gzip member, padded gzip and zip64', async () => {
  const members = Buffer.concat([gzipSync('a,b\n'), gzipSync('1,2\n')]);
  const padded = Buffer.concat([members, Buffer.alloc(3_000_000)]);
  for (const bytes of [members, padded, fixture('unpack/zip64.zip')]) {
    expect((await run(bytes)).files).toMatchObject([{ text: CSV }]);
  }
});

it('takes the tables of a zip in name order, and names what it leaves out', async () => {
  const { files, warnings } = await run(
    zipOf({
      'd/': '',
      'd/part-10.csv': CSV,
      'd/part-2.csv': CSV,
      'licenses.csv': CSV,
      '../é.csv': CSV,
      '__MACOSX/d/._x.csv': NOISE,
      'd/.DS_Store': NOISE,
      'README.txt': 'About',
      'guide.csv': PDF,
    }),
  );
  expect(files.map(({ name }) => name)).toEqual([
    '../é.csv',
    'd/part-2.csv',
    'd/part-10.csv',
    'licenses.csv',
  ]);
  expect(warnings).toEqual([failure('FILE_SKIPPED', /holds "guide.csv", "README.txt", left/)]);
});

it.each([
  [/password/, compoundFile('EncryptedPackage')],
  [/xlsb/, zipOf({ 'xl/workbook.bin': 'x' })],
  [/docx/, zipOf({ 'word/document.xml': 'x' })],
  [/Numbers/, zipOf({ 'Index/Document.iwa': 'x' })],
  [/PDF/, PDF],
  [/"a.pdf" is a PDF/, zipOf({ 'a.pdf': PDF, README: 'About' })],
  [/"b.xlsb" is a binary/, zipOf({ 'a.csv': CSV, 'b.xlsb': zipOf({ 'xl/workbook.bin': 'x' }) })],
  [/old Office/, compoundFile('WordDocument')],
  [/OpenDocument text/, zipOf({ mimetype: 'application/vnd.oasis.opendocument.text', 'content.xml': 'x' })],
  [/SHA-256/, fixture('unpack/sha256.xz')],
  [/image/, latin1('\x89PNG\r\n\x1a\n')],
  [/Feather file of version 1/, 'FEA1\0\0\0\0'],
  [/ORC/, fixture('unpack/table.orc')],
  [/Stata/, fixture('unpack/table.dta')],
  [/method 14/, fixture('unpack/lzma.zip')],
  [/7z/, latin1("7z\xbc\xaf'\x1c")],
  [/RAR/, 'Rar!\x1a\x07\0'],
  [/SQLite/, 'SQLite format 3\0'],
  [/Avro/, 'Obj\x01\x04\x14avro.codec'],
  [/SPSS/, '$FL2@(#) IBM'],
  [/HTML/, '\ufeff<!DOCTYPE html>\n<html>'],
  [/HTML/, '<table>\n<tr><td>1</td></tr></table>\n'],
  [/XML/, Buffer.from('\ufeff<?xml version="1.0"?><a/>', 'utf16le')],
  [/XML/, '<rows><row a="1"/></rows>'],
  [/binary/, NOISE],
  [/binary/, Buffer.alloc(100)],
  [/packed more than/, gzipSync(gzipSync(gzipSync(gzipSync(CSV))))],
])('names what it cannot read: %s', (pattern, bytes) =>
  expect(run(bytes)).rejects.toMatchObject(failure('UNSUPPORTED_FILE', pattern)),
);

it.each([
  [/gzip.*truncated/, gzipSync(CSV).subarray(0, -3)],
  [/gzip.*damaged/, Buffer.concat([gzipSync(CSV), Buffer.from('3,4\n')])],
  [/gzip.*damaged/, Buffer.concat([gzipSync(CSV), Buffer.alloc(4), gzipSync(CSV)])],
  [/zip.*truncated/, XLSX.subarray(0, 2000)],
  [/zip.*damaged/, zipOf({ a: CSV }, { crc: 1 })],
  [/zip.*damaged/, zipOf({ a: CSV.repeat(1e6) }, { size: 8 })],
  [/zip.*damaged/, zipOf({ a: CSV }).fill(0xff, 31, 35)],
  [/encrypted/, fixture('unpack/encrypted.zip')],
  [/Parquet.*truncated/, PARQUET.subarray(0, -10)],
])('refuses a broken file: %s', (pattern, bytes) =>
  expect(run(bytes)).rejects.toMatchObject(failure('UNREADABLE_FILE', pattern)),
);

it.each(['', '\ufeff', gzipSync(''), zipOf({}), zipOf({ a: CSV, b: '' })])(
  'refuses an empty file: %#',
  (bytes) => expect(run(bytes)).rejects.toMatchObject({ code: 'EMPTY_FILE' }),
);

it.each([gzipSync(CSV), zipOf({ a: CSV })])('applies the unpacked limit across files: %#', async (bytes) => {
  expect((await run(bytes, { unpackedBytes: 16 }, 2)).files).toHaveLength(2);
  await expect(run(bytes, { unpackedBytes: 15 }, 2)).rejects.toMatchObject(failure('TOO_LARGE', /UNPACKED/));
});

it('refuses more than 1,000 entries', async () => {
  const entries = Object.fromEntries(Array.from({ length: 1001 }, (_, index) => [`${index}.csv`, CSV]));
  await expect(run(zipOf(entries))).rejects.toMatchObject(failure('TOO_LARGE', /1000 are allowed/));
});
