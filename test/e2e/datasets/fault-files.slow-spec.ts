import { existsSync, readFileSync } from 'node:fs';
import { Client } from '../../support/client.js';
import { describeWithData, sharedFile } from '../../support/shared-data.js';

const EXPECTED = sharedFile('faults/files/expected.json');

describeWithData('files that are easy to misread', () => {
  const cases = existsSync(EXPECTED) ? Object.entries(JSON.parse(readFileSync(EXPECTED, 'utf8'))) : [];
  let api;
  beforeAll(async () => (api = await Client.ofNewProject()));

  it('are all there', () => expect(cases.length).toBeGreaterThanOrEqual(37));

  for (const [name, { rows, columns, check }] of cases) {
    it(name, async () => {
      const dataset = await api.upload('t', readFileSync(sharedFile(`faults/files/${name}`)));
      expect([dataset.rowCount, dataset.columns.map((column) => column.name)]).toEqual([rows, columns]);
      const job = await api.run({ query: { sql: check.sql, tables: [{ alias: 't', dataset: dataset.id }] } });
      expect(job.result.rows).toEqual([{ v: check.v }]);
    });
  }
});
