import { Client, eventually } from '../support/client.js';
import { sql } from '../support/internals.js';
import { launch } from '../support/service.js';
import { FORMATS, restoreState } from './restore.js';

it.each(FORMATS)(
  'goes on with a dataset of %s: appends, merges, adds a column and deletes',
  async (format) => {
    const { installation, answers } = await restoreState(format, { ASSAY_MERGE_AFTER_SECONDS: '0' });
    const recorded = (path) => answers.find((one) => one.path === `datasets/${path}`).answer;
    const running = launch('serve', installation.env);
    try {
      await running.ready;
      const api = Client.operator(running);
      const manifests = await sql(
        installation,
        `SELECT DISTINCT "manifestId" FROM "Dataset" WHERE name = 't'`,
      );
      expect(manifests).toHaveLength(1);
      // Files that another dataset shares are not merged.
      if (answers.some(({ path }) => path === 'datasets/p')) await api.delete('/v1/datasets/p').expect(204);
      const { rows } = recorded('t/rows');
      const row = { x: 0.25, kind: 'z', day: '2024-02-01', y: 1.5, flag: true };
      const appended = await api.upload('t', `${Object.keys(row)}\n${Object.values(row)}\n`, {
        append: true,
      });
      expect(appended.uploadIds.slice(0, -1)).toEqual(recorded('t').uploadIds);
      expect(appended.reading.files.slice(0, -1)).toMatchObject(recorded('t').reading.files);
      // The first range has x as integers, and stays apart.
      await eventually(async () =>
        expect(await api.read('/v1/datasets/t/storage')).toMatchObject({
          rangeCount: 2,
          isMergePending: false,
        }),
      );
      for (const path of ['t@1/rows', 't/rejected'])
        expect(await api.read(`/v1/datasets/${path}`)).toEqual(recorded(path));
      expect(await api.rows('t@2')).toEqual(rows);

      const steps = [{ derive: { name: 'twice', expression: 'y * 2' } }, { drop: { columns: ['kind'] } }];
      await api.run({ transform: { dataset: 't', steps, saveAs: 'u' } });
      // Text is restored from the uploads only if the ingests still line up with the rows.
      const { warnings } = await api.upload('t', 'x\nunknown\n', { append: true });
      expect(warnings.map(({ code }) => code)).toEqual(['COLUMNS_DIFFER', 'TYPE_CHANGED']);
      for (const version of [4, 1, 3, 2])
        await api.delete(`/v1/datasets/t@${version}?force=true`).expect(204);
      expect(await api.rows('u')).toEqual(
        [...rows, row].map(({ kind: _kind, ...one }) => ({ ...one, twice: 2 * one.y })),
      );
    } finally {
      await running.stop();
      installation.remove();
    }
  },
);
