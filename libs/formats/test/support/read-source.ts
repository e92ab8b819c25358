import { writeFileSync } from 'node:fs';
import { toCell } from '../../../tables/src/columns/cells.js';
import { inSessionFor } from './session.js';

const LIMITS = { unpackedBytes: 2 ** 40, columns: 5000, lineBytes: 2 ** 24 };

/** Opens bytes with one format's reader, and returns its rows, warnings and rejected rows. */
export function readSource(open, content, { options = {}, limits = {} } = {}) {
  return inSessionFor([content], async (session) => {
    const path = session.newPath('upload');
    writeFileSync(path, content);
    const [warnings, rejected] = [[], []];
    const source = await open({
      session,
      file: { name: 'sent', path, format: 'TEXT', compression: null },
      options,
      limits: { ...LIMITS, ...limits },
      warn: (warning) => warnings.push(warning),
      reject: (rejection) => rejected.push(rejection),
    });
    const values = [source.lineSql, ...source.columns.map(({ sql }) => sql)];
    const rows = (await session.rows(`SELECT ${values.join(', ')} FROM ${source.relation}`)).map((row) =>
      row.map(toCell),
    );
    return {
      names: source.columns.map(({ name }) => name),
      types: source.columns.map(({ holds }) =>
        holds.elementType ? `${holds.elementType}[]` : (holds.type ?? holds),
      ),
      rows: rows.map((row) => row.slice(1)),
      lines: rows.map((row) => row[0]),
      detected: source.detected,
      codes: warnings.map(({ code }) => code),
      warnings,
      rejected,
    };
  });
}
