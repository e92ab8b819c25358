// Generated deaths, a code book and a table of causes, in the formats of the mortality study's files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached, writeLines } from './files.mjs';
import { seeded } from './seeded.mjs';

/** Enough rows for 4 GB. */
export const STUDY_ROWS = 24_200_000;
export const YEARS = Array.from({ length: 11 }, (_unused, index) => 2005 + index);

const CAUSE_COUNT = 12_000;
const CONDITION_SLOTS = 20;
// Rows are put together from pools of pregenerated parts, since generating 77 random fields for each would take minutes.
const POOL_SIZE = 100_000;

const times = (length, make) => Array.from({ length }, (_unused, index) => make(index));
const padded = (number, width) => String(number).padStart(width, '0');
const labelled = (label, codes) => Object.fromEntries(codes.map((code) => [code, `${label} ${code}`]));
const codes = (count, width = 1) => times(count, (index) => padded(index + 1, width));

const HEADER = [
  'resident_status,education_1989_revision,education_2003_revision,education_reporting_flag,month_of_death,sex',
  'detail_age_type,detail_age,age_substitution_flag,age_recode_52,age_recode_27,age_recode_12,infant_age_recode_22',
  'place_of_death_and_decedents_status,marital_status,day_of_week_of_death,current_data_year,injury_at_work',
  'manner_of_death,method_of_disposition,autopsy,activity_code,place_of_injury_for_causes_w00_y34_except_y06_and_y07_',
  'icd_code_10th_revision,358_cause_recode,113_cause_recode,130_infant_cause_recode,39_cause_recode',
  ...['entity', 'record'].flatMap((axis) => [
    `number_of_${axis}_axis_conditions`,
    ...times(CONDITION_SLOTS, (index) => `${axis}_condition_${index + 1}`),
  ]),
  'race,bridged_race_flag,race_imputation_flag,race_recode_3,race_recode_5,hispanic_origin,hispanic_originrace_recode',
].join(',');

const CODE_BOOK = {
  resident_status: labelled('Residence', codes(4)),
  education_1989_revision: labelled('Years of school', ['00', '01-08', ...codes(17, 2).slice(8), '99']),
  education_2003_revision: labelled('Level of education', codes(9)),
  month_of_death: labelled('Month', codes(12, 2)),
  age_recode_12: labelled('Age group', codes(12, 2)),
  day_of_week_of_death: labelled('Weekday', codes(7)),
  manner_of_death: labelled('Manner', [...codes(7), 'Blank']),
  method_of_disposition: { B: 'Burial', C: 'Cremation', O: 'Other', U: 'Unknown' },
  race_recode_3: labelled('Race group', codes(3)),
};

const CAUSES = times(
  CAUSE_COUNT,
  (index) => `${String.fromCharCode(65 + (index % 24))}${padded(Math.floor(index / 24), 3)}`,
);

export const mortalityFolder = (rows) => cached(`mortality-${rows}`, (folder) => writeStudy(folder, rows));

function writeStudy(folder, rows) {
  const random = seeded(2005);
  const { uniform, pick } = random;
  const [people, endings] = [randomPerson, randomEnding].map((generate) =>
    times(POOL_SIZE, () => generate(random)),
  );
  mkdirSync(folder);
  writeFileSync(join(folder, '2015_codes.json'), JSON.stringify(CODE_BOOK));
  writeLines(
    join(folder, 'icd10_codes.csv'),
    'Code,Description',
    CAUSE_COUNT,
    (index) => `${CAUSES[index]},Generated description of the cause of death ${CAUSES[index]}`,
  );
  for (const year of YEARS) {
    writeLines(join(folder, `${year}_data.csv`), HEADER, Math.ceil(rows / YEARS.length), () => {
      const { fields, cremationProbability } = pick(people);
      const isCremated = uniform() < cremationProbability + 0.02 * (year - YEARS[0]);
      const disposition = uniform() < 0.15 ? pick('OUU') : isCremated ? 'C' : 'B';
      const manner = pick(MANNERS);
      return `${fields},${year},U,${manner},${disposition},${pick(endings)}`;
    });
  }
}

const MANNERS = [...Array(30).fill('7'), '', '', '', '', '1', '1', '2', '3', '4', '5'];

/** The fields before the year. Cremation grows likelier with education, and less likely with age. */
function randomPerson({ below, pick, uniform }) {
  const age = 100 - Math.floor(100 * uniform() ** 2.5);
  const education = below(4) === 0 ? '' : 1 + below(8);
  const fields = [
    pick('1111111234'),
    education ? '' : padded(below(18), 2),
    education,
    education ? 1 : 0,
    padded(1 + below(12), 2),
    pick('FM'),
    1,
    padded(age, 3),
    '',
    ...[2, 4, 9].map((years) => padded(1 + Math.floor(age / years), 2)),
    age === 1 ? padded(1 + below(22), 2) : '',
    pick('1124467'),
    pick('DMMSUWW'),
    1 + below(7),
  ];
  return { fields: fields.join(','), cremationProbability: 0.25 + 0.05 * Number(education) - 0.002 * age };
}

/** The fields after the disposition. A few causes are common, and most are rare. */
function randomEnding({ below, pick, uniform }) {
  const randomCause = () => Math.floor(CAUSE_COUNT ** uniform()) - 1;
  const cause = randomCause();
  const count = below(50) === 0 ? 1 + below(14) : pick([1, 1, 2, 2, 3, 3, 4, 5]);
  const conditions = times(count, (index) => CAUSES[index === 0 ? cause : randomCause()]);
  const axis = (format) => [
    padded(count, 2),
    ...times(CONDITION_SLOTS, (at) => (at < count ? format(at) : '')),
  ];
  const race = pick([1, 1, 1, 1, 1, 1, 2, 3]);
  return [
    pick('NNNNUY'),
    ...(below(8) === 0 ? [9, below(10)] : ['', '']),
    CAUSES[cause],
    padded(1 + (cause % 456), 3),
    padded(1 + ((cause + 45) % 135), 3),
    below(200) === 0 ? padded(1 + (cause % 158), 3) : '',
    padded(1 + (cause % 42), 2),
    ...axis((at) => `${1 + (at % 6)}1${conditions[at]}`),
    ...axis((at) => conditions[at]),
    padded(race, 2),
    '',
    '',
    race,
    race,
    pick([100, 100, 100, 100, 211, 220, 998]),
    1 + below(9),
  ].join(',');
}
