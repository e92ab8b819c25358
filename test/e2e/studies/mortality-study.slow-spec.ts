import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { byName, parseCsv, runExample } from '../../support/examples.js';
import { generateDeaths } from '../../support/generated-deaths.js';
import { describeWithData, sharedFile } from '../../support/shared-data.js';

const study = (file) => sharedFile(`case-studies/mortality/${file}`);
const text = (path) => readFileSync(path, 'utf8');

/** The eleven summaries, counted without Assay: for each, which rows count and what they are grouped by. */
function expectedSummaries(rows) {
  const book = JSON.parse(text(study('2015_codes.json')).replaceAll('NaN', 'null'));
  const causes = byName(parseCsv(text(study('icd10_codes.csv'))), 'Code');
  const label = (name, blank) => (row) => book[name][row[name] || blank] ?? (row[name] || blank);
  const cause = (row) => causes[row.icd_code_10th_revision]?.Description ?? null;
  const manner = (code) => (row) => row.manner_of_death === code;
  const count = (keys, only = () => true) => {
    const counts = new Map();
    for (const row of rows.filter(only)) {
      const key = keys.map((one) => String(typeof one === 'string' ? row[one] : one(row))).join('|');
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    return [...counts];
  };
  const topOf = (sex) =>
    count(['sex', 'icd_code_10th_revision', cause], (row) => row.sex === sex)
      .sort((a, b) => b[1] - a[1] || (a[0].split('|')[1] < b[0].split('|')[1] ? -1 : 1))
      .slice(0, 20);
  return {
    'deaths-by-residence': count([label('resident_status'), 'sex']),
    'deaths-by-month': count(['month_of_death', label('month_of_death'), 'sex']),
    'top-causes': [...topOf('F'), ...topOf('M')],
    'disposition-by-year': count(['current_data_year', label('method_of_disposition')]),
    'manner-by-month': count(['month_of_death', label('manner_of_death', '999')]),
    'alzheimers-by-age': count(
      ['age_recode_12', label('age_recode_12')],
      (row) => row['113_cause_recode'] === '052',
    ),
    'suicides-by-education': count([label('education_2003_revision', '9')], manner('2')),
    'suicides-by-year': count(['current_data_year'], manner('2')),
    'pending-causes': count(['icd_code_10th_revision', cause], manner('4')),
    'deaths-by-weekday': count(['day_of_week_of_death', label('day_of_week_of_death')]),
    'deaths-by-race': count([label('race_recode_3')]),
  };
}

describeWithData('the mortality study', () => {
  it('on the real rows and ten years of generated ones', async () => {
    const real = parseCsv(text(study('2010_data.csv')));
    const folder = mkdtempSync(join(tmpdir(), 'assay-mortality-'));
    try {
      mkdirSync(join(folder, 'mortality'));
      for (const file of readdirSync(study(''))) symlinkSync(study(file), join(folder, 'mortality', file));
      const generated = [2005, 2006, 2007, 2008, 2009, 2011, 2012, 2013, 2014, 2015].flatMap((year) => {
        const file = generateDeaths(real, year, 700);
        writeFileSync(join(folder, 'mortality', `${year}_data.csv`), file);
        return parseCsv(file);
      });
      const api = await runExample('mortality', folder);

      for (const [name, expected] of Object.entries(expectedSummaries([...real, ...generated]))) {
        const stored = (await api.rows(name)).map(({ deaths, ...keys }) => [
          Object.values(keys).map(String).join('|'),
          deaths,
        ]);
        expect(expected.length).toBeGreaterThan(1);
        expect({ [name]: Object.fromEntries(stored) }).toEqual({ [name]: Object.fromEntries(expected) });
      }
      const deaths = await api.read('/v1/datasets/deaths');
      expect(deaths.columns.filter((column) => column.name.startsWith('record_condition'))).toEqual([]);

      // Only generated rows have a disposition, and in them cremation grows likelier with the year.
      const model = await api.read('/v1/models/cremation');
      const usable = generated.filter((row) => 'BC'.includes(row.method_of_disposition)).length;
      expect(model.labels).toEqual(['Burial', 'Cremation']);
      expect(Math.abs(model.metrics.test.rowCount - 0.3 * usable)).toBeLessThanOrEqual(1);
      expect(model.metrics.test.areaUnderRoc).toBeGreaterThan(0.68);
      const { estimate, pValue } = byName(model.coefficients, 'feature').current_data_year;
      expect([estimate > 0, pValue < 1e-6]).toEqual([true, true]);

      const ofRealRows = async (groupBy, filter) => {
        const query = {
          groupBy,
          metrics: [{ fn: 'COUNT' }],
          filter: `current_data_year = 2010 AND ${filter}`,
        };
        return (await api.post('/v1/datasets/deaths/aggregate', query).expect(200)).body.rows;
      };
      expect(await ofRealRows(['sex'], "month = 'January'")).toEqual([
        { sex: 'F', count: 141 },
        { sex: 'M', count: 156 },
      ]);
      expect(await ofRealRows([], `"113_cause_recode" = '052'`)).toEqual([{ count: 28 }]);
      expect(await ofRealRows(['education_1989'], "education_1989_revision = '06'")).toMatchObject([
        { education_1989: expect.stringMatching(/elementary/) },
      ]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
