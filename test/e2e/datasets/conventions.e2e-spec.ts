import { Client } from '../../support/client.js';

it('takes the widths of columns from the query string', async () => {
  const api = await Client.ofNewProject();
  await api.upload('fixed', '001Ann 31\n002Bo  42\n', { columnWidths: '3,4,2', headerRow: 0 });
  expect((await api.rows('fixed'))[1]).toEqual({ column_1: '002', column_2: 'Bo', column_3: 42 });
});

describe('an append follows the earlier rows', () => {
  let api;
  beforeAll(async () => (api = await Client.ofNewProject()));
  const append = (name, csv) => api.upload(name, csv, { append: true });
  const codesOf = (dataset) => dataset.warnings.map(({ code }) => code);

  it('in what means missing, also on a day with no missing number', async () => {
    await api.upload('birds', 'sex,land,mass\nmale,DE,NA\nNA,NA,2\nfemale,FR,3\n');
    await append('birds', 'sex,land,mass\nmale,ZA,$4\n');
    await append('birds', 'sex,land,mass\nNA,NA,5\nmale,DE,6\n');
    const rows = await api.rows('birds');
    expect(rows.map(({ sex }) => sex)).toEqual(['male', null, 'female', 'male', null, 'male']);
    expect(rows.map(({ land }) => land)).toEqual(['DE', 'NA', 'FR', 'ZA', 'NA', 'DE']);
  });

  it('in being numbers, where its own values could be codes', async () => {
    await api.upload('prices', 'n,x\n1,2.05\n');
    const dataset = await append('prices', 'n,x\n2,1.1\n3,1.10\n');
    expect([dataset.columns[1].type, codesOf(dataset)]).toEqual(['FLOAT', ['AMBIGUOUS_NUMBERS']]);
  });

  it('in keeping NA as a code, on a day with no other code', async () => {
    await api.upload('lands', 'x,n\nDE,1\nFR,NA\nZA,4\n');
    await append('lands', 'x,n\nNA,5\nNA,NA\n');
    expect((await api.rows('lands')).map(({ x }) => x)).toEqual(['DE', 'FR', 'ZA', 'NA', 'NA']);
  });

  it('unless the name and the values show codes', async () => {
    await api.upload('rules', 'n,clause\n1,1.1\n2,1.9\n');
    await append('rules', 'n,clause\n3,1.10\n');
    expect((await api.rows('rules')).map(({ clause }) => clause)).toEqual(['1.1', '1.9', '1.10']);
  });

  it('or warns that its times have no zone', async () => {
    await api.upload('times', 'n,at\n1,2025-03-01T08:00:00-05:00\n');
    expect(codesOf(await append('times', 'n,at\n2,2025-03-02T08:00:00Z\n'))).toEqual([]);
    expect(codesOf(await append('times', 'n,at\n3,2025-03-03T08:00:00\n'))).toEqual(['MIXED_TIME_ZONES']);
  });
});
