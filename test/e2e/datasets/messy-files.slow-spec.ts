import { readFileSync } from 'node:fs';
import { Client } from '../../support/client.js';
import { describeWithData, sharedFile } from '../../support/shared-data.js';

// Where Assay's reading may differ from the expected one, as that file's notes allow.
const FILES = {
  'nhs_wolverhampton_spend.csv': {},
  'hmrc_spend.csv': {},
  'hefce_posts.csv': {},
  'ons_census_activity.csv': {},
  'air_quality_uci.csv': {},
  'destatis_population.csv': {},
  'egypt_referendum.csv': { warns: 'TOTAL_ROW', options: { skipFooter: 1 } },
  'bundestag_2017.csv': { warns: 'MULTI_ROW_HEADER', numericName: 'Wahlberechtigte Erststimmen Endgültig' },
  'us_census_states.xlsx': { warns: 'MULTI_ROW_HEADER' },
};

describeWithData('real files, as they were saved', () => {
  let api;
  beforeAll(async () => (api = await Client.ofNewProject()));

  it.each(Object.entries(FILES))('%s', async (name, { warns, options, numericName }) => {
    const expected = JSON.parse(readFileSync(sharedFile('messy/expected.json'), 'utf8'))[name];
    let dataset = await api.upload(name, readFileSync(sharedFile(`messy/${name}`)));
    if (warns) expect(dataset.warnings.map((warning) => warning.code)).toContain(warns);
    if (options) dataset = (await api.run({ ingest: { dataset: name, options } })).result;

    expect([dataset.rowCount, dataset.columns.length, dataset.reading.rejectedRowCount]).toEqual([
      expected.rows,
      expected.columns,
      0,
    ]);
    const firstNames = dataset.columns.slice(0, expected.first_columns.length).map((column) => column.name);
    expect(firstNames).toEqual(
      expected.first_columns.map((column, index) => column || `column_${index + 1}`),
    );
    const numeric = dataset.columns[expected.numeric_column_index].name;
    expect(numeric).toBe(numericName ?? expected.numeric_column);
    const values = (await api.rows(dataset.id))
      .map((row) => row[numeric])
      .filter((value) => typeof value === 'number');
    expect(values).toHaveLength(expected.numeric_non_null);
    expect(values.reduce((sum, value) => sum + value)).toBeCloseTo(expected.sum, 4);
  });

  it('reads NA as missing in the sex of the penguins', async () => {
    const dataset = await api.upload('penguins', readFileSync(sharedFile('ml/penguins.csv')));
    const { columns } = (await api.get('/v1/datasets/penguins/profile?wait=60')).body;
    expect([dataset.warnings, columns.find(({ name }) => name === 'sex').missing]).toEqual([[], 11]);
  });

  it.each([
    ['case-studies/titanic.csv', 891, { Age: 'FLOAT', Ticket: 'STRING' }],
    [
      'case-studies/itineraries_sample.csv',
      4797,
      { flightDate: 'DATE', isNonStop: 'BOOLEAN', totalFare: 'FLOAT', segmentsDistance: 'STRING' },
    ],
    [
      'case-studies/mortality/2010_data.csv',
      999,
      { '113_cause_recode': 'STRING', manner_of_death: 'INTEGER', sex: 'STRING' },
    ],
    ['ml/adult.csv', 32_561, { fnlwgt: 'INTEGER' }],
    ['ml/penguins.csv', 344, { body_mass_g: 'INTEGER', bill_length_mm: 'FLOAT' }],
    ['ml/winequality-red.csv', 1599, { density: 'FLOAT', chlorides: 'FLOAT' }],
  ])('%s', async (path, rowCount, types) => {
    const dataset = await api.upload('clean', readFileSync(sharedFile(path)));
    expect(dataset.rowCount).toBe(rowCount);
    expect(Object.fromEntries(dataset.columns.map(({ name, type }) => [name, type]))).toMatchObject(types);
    expect(dataset.reading.files[0]).toMatchObject({ headerRow: 1, dataRow: 2 });
  });
});
