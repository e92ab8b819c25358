import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { exportText } from '#formats';
import { literal, tableOfParts, writePart } from '#tables';
import { readBothWays, readLargeFile } from '../support/read-table.js';
import { inSessionFor } from '../support/session.js';

/** Exports a column of texts beside one that numbers the rows. */
const exported = (texts, name = 'x') =>
  inSessionFor([], async (session) => {
    const values = texts.map(
      (text, index) => `(${index}, CAST(${text === null ? 'NULL' : literal(text)} AS VARCHAR))`,
    );
    const part = await writePart(session, `SELECT * FROM (VALUES ${values.join(', ')}) t(id, "${name}")`, 2);
    const columns = [
      { name: 'id', type: 'INTEGER' },
      { name, type: 'STRING' },
    ];
    const slice = { table: tableOfParts(columns, [part]), rows: { from: 0, to: texts.length } };
    return readFileSync(
      await exportText(session, { ...slice, format: 'csv', header: true, formulaSafe: true }),
    );
  });

async function expectUnchanged(texts, name = 'x') {
  const { names, rows } = await readBothWays(await exported(texts, name));
  expect([names, rows]).toEqual([['id', name], texts.map((text, index) => [index, text])]);
}

describe('an exported CSV comes back unchanged', () => {
  it.each([
    [['+44 20 7946 0000', '@home']],
    [["'+44", "''=1", "'-5", '-5', "'tis", '-']],
    [['="007"', '=1+1']],
    [['1.50', '1e3', '2']],
    [['31/01/2024', '01/02/2024']],
    [['TRUE', 'false', null]],
    [['-5%', '+3%']],
    [["-ish' is a suffix", "@o'neil"]],
    [['a', '', null]],
    [[' a', ' b']],
  ])('with %j', (texts) => expectUnchanged(texts));

  it.each(['=total', "'=total", 'unit price', 'a, b'])('with a column named %j', (name) =>
    expectUnchanged(['1.50', '2.0'], name),
  );

  it('with random text', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a1.0=+-@\'", \n'), maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.option(text), { minLength: 1, maxLength: 5 }), (texts) =>
        expectUnchanged(texts),
      ),
      { seed: Number(process.env.ASSAY_TEST_SEED ?? 3), numRuns: 40 },
    );
  });
});

describe('guards against formulas from other writers', () => {
  const column = async (texts, options) => {
    const read = await readBothWays(`id,x\n${texts.map((text) => `1,${text}\n`).join('')}`, options);
    return { ...read, values: read.rows.map((row) => row[1]) };
  };

  it('are removed, with a note, unless the option keeps them', async () => {
    const texts = ['="00123"', '"=""90210"""', '12345', '=""'];
    const read = await column(texts);
    expect(read).toMatchObject({ values: ['00123', '90210', '12345', null], codes: [] });
    expect(read.reading.columns[0].notes).toEqual([expect.stringMatching(/formulas/)]);
    expect((await column(["'-5", '7'])).values).toEqual([-5, 7]);
    expect((await column(["'@a", '="1"'], { unescapeFormulas: false })).values).toEqual(["'@a", '="1"']);
  });

  it('are kept where the writer does not guard', async () => {
    expect(await column(["'+a", '+b'])).toMatchObject({
      values: ["'+a", '+b'],
      codes: ['FORMULA_GUARD_KEPT'],
    });
    expect((await column(["'+a", '+b'], { unescapeFormulas: true })).values).toEqual(['+a', '+b']);
    expect((await column(["'-ish' is a suffix", 'a'])).values[0]).toBe("'-ish' is a suffix");
    expect((await column(["'-'", 'a', 'b'])).values).toEqual(["'-'", 'a', 'b']);
  });

  it('are found late in a large file', async () => {
    expect((await readLargeFile(`id,x\n${'1,a\n'.repeat(60_000)}2,'@home\n`)).lastRow).toEqual([2, '@home']);
  });

  it('are not seen in ordinary quotes', async () => {
    for (const file of ['id,x\n1,"2.50"\n', '"id","x"\n1,"2.50"\n', 'id,"unit price"\n"1","2.50"\n'])
      expect((await readBothWays(file)).rows).toEqual([[1, 2.5]]);
  });
});
