/**
 * Generated rows in the format of the mortality files: real rows, with the fields that the real
 * sample lacks sampled from a seeded generator. Cremation grows likelier with education and the year.
 */
export function generateDeaths(realRows, year, count) {
  let state = year;
  const random = () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const rows = Array.from({ length: count }, () => {
    const education = pick([1, 2, 3, 4, 5, 6, 7, 8, '']);
    const cremation = 0.1 + 0.07 * Number(education) + 0.02 * (year - 2010);
    return {
      ...pick(realRows),
      current_data_year: year,
      month_of_death: String(1 + Math.floor(random() * 12)).padStart(2, '0'),
      education_2003_revision: education,
      manner_of_death: pick([7, 7, 7, 7, 1, 2, 4, '']),
      method_of_disposition: random() < 0.05 ? 'O' : random() < cremation ? 'C' : 'B',
    };
  });
  const names = Object.keys(realRows[0]);
  return [names, ...rows.map((row) => names.map((name) => row[name]))]
    .map((fields) => `${fields.join(',')}\n`)
    .join('');
}
