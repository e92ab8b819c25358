import { describeWithData, sharedFile } from '../../../../test/support/shared-data.js';
import { profileTable } from '#tables';
import { readTableFile } from '../read-table-file.js';
import { inSession } from '../support.js';
import { profileSelect } from './support.js';

const SQL_TYPES = { INTEGER: 'BIGINT', FLOAT: 'DOUBLE', DECIMAL: 'DECIMAL(12, 2)', DATE: 'DATE' };
const random = (size) => `(md5_number_lower(i::VARCHAR) % ${size})::INT`;
const coded = (code, rest, every = 9) => `if(i % ${every} = 0, ${code}, ${rest})`;
const sentinelAlerts = ({ alerts }) => alerts.filter(({ code }) => code === 'SENTINEL_VALUES');

/** Profiles the cases as the columns of one table. Returns the codes that each one's alert names. */
async function codesIn(cases) {
  const cells = cases.map(([name, type, sql]) => `CAST(${sql} AS ${SQL_TYPES[type]}) AS "${name}"`);
  const types = Object.fromEntries(cases);
  const profile = await profileSelect(`SELECT ${cells} FROM range(900) t(i)`, types, { sampleSize: 0 });
  const named = sentinelAlerts(profile).map(({ columns, message }) => [
    columns[0],
    / is (.*) in \d/.exec(message)[1],
  ]);
  return Object.fromEntries(named);
}

it('finds codes for missing values', async () => {
  const cases = [
    ['depth', 'FLOAT', coded(-9999, `${random(5000)} / 10`), '-9999'],
    ['deep sea', 'INTEGER', coded(9999, random(8000)), '9999'],
    ['elevation', 'INTEGER', coded(-9999, `${random(9000)} - 8000`), '-9999'],
    ['temperature', 'FLOAT', coded(-999, `${random(500)} / 10 - 15`), '-999'],
    ['once', 'FLOAT', coded(-999, `${random(500)} / 10 - 15`, 1000), '-999'],
    ['fraction', 'DECIMAL', coded(-99.99, `${random(300)} / 10`), '-99.99'],
    ['single', 'FLOAT', coded('-999.9::FLOAT', random(300)), '-999.9000244140625'],
    ['raster', 'FLOAT', coded('-3.4028235e38::FLOAT', random(300)), '-3.4028234663852886e+38'],
    ['short', 'INTEGER', coded(-32768, `${random(300)} - 100`), '-32768'],
    ['age', 'INTEGER', coded(999, random(100), 100), '999'],
    ['salary', 'INTEGER', coded(99999, `10000 + ${random(60_000)}`), '99999'],
    ['income', 'INTEGER', coded(9999, random(200_000)), '9999'],
    ['answer', 'INTEGER', coded('98 + i % 2', `1 + ${random(5)}`), '99 or 98'],
    ['both ends', 'INTEGER', coded('if(i % 2 = 0, -9999, 9999)', random(50)), '-9999 or 9999'],
    ['days since', 'INTEGER', coded(-1, random(400), 2), '-1'],
    ['sensor', 'INTEGER', coded(-200, `600 + ${random(1500)}`, 25), '-200'],
    ['until', 'DATE', coded(`DATE '9999-12-31'`, `DATE '2020-01-01' + ${random(900)}`), '9999-12-31'],
    ['born', 'DATE', coded(`DATE '1900-01-01'`, `DATE '1970-06-01' + ${random(9000)}`), '1900-01-01'],
  ];
  expect(await codesIn(cases)).toEqual(Object.fromEntries(cases.map(([name, , , codes]) => [name, codes])));
});

it('finds none in ordinary columns', async () => {
  const cases = [
    ['row number', 'INTEGER', 'i + 100'],
    ['percentile', 'INTEGER', random(100)],
    ['capped', 'INTEGER', `least(99, ${random(130)})`],
    ['sign', 'INTEGER', `${random(3)} - 1`],
    ['label', 'INTEGER', `2 * ${random(2)} - 1`],
    ['floor', 'INTEGER', `${random(20)} - 1`],
    ['correlation', 'FLOAT', `greatest(-1, ${random(250)} / 100 - 1.5)`],
    ['price', 'INTEGER', `[49, 99, 199, 299, 999][1 + ${random(5)}]`],
    ['cents', 'DECIMAL', `[4.99, 9.99, 19.99, 99.99][1 + ${random(4)}]`],
    ['change', 'INTEGER', `100 * ${random(9)} - 400`],
    ['pixel', 'INTEGER', `least(255, ${random(400)})`],
    ['mask', 'INTEGER', `255 * ${random(2)}`],
    ['sparse', 'INTEGER', coded(`1000 + ${random(50)}`, 0)],
    ['long tail', 'INTEGER', `999 // (1 + i)`],
    ['one refund', 'INTEGER', coded(-100, random(500), 1000)],
    ['constant', 'INTEGER', '9999'],
    ['day', 'DATE', `DATE '1970-01-01' + ${random(50)}`],
  ];
  expect(await codesIn(cases)).toEqual({});
});

describeWithData('sentinels in public data', () => {
  const profileOf = (file) => {
    const path = sharedFile(file);
    const work = async (session) =>
      profileTable(session, await readTableFile(session, path), () => undefined);
    return inSession(work, { inputs: [path] });
  };

  // The publisher's description says that missing values are tagged with -200.
  it('are in all 13 measurements of the air quality data', async () => {
    const profile = await profileOf('messy/air_quality_uci.csv');
    expect(sentinelAlerts(profile).map(({ message }) => message)).toEqual(
      Array(13).fill(expect.stringContaining(' is -200 in ')),
    );
    expect(profile.alerts.filter(({ code }) => code === 'HIGHLY_CORRELATED')).toEqual([]);
  });

  it.each(['case-studies/titanic.csv', 'ml/winequality-red.csv', 'ml/mammography.csv'])(
    'are not in %s',
    async (file) => {
      expect(sentinelAlerts(await profileOf(file))).toEqual([]);
    },
  );
});
