// Generated passengers, in the format and number of the Titanic study's two files.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { cached, writeLines } from './files.mjs';
import { seeded } from './seeded.mjs';

const [KNOWN, UNKNOWN] = [891, 418];
const DETAILS = 'Pclass,Name,Sex,Age,SibSp,Parch,Ticket,Fare,Cabin,Embarked';

export const titanicFolder = () => cached('titanic', writePassengers);

function writePassengers(folder) {
  const { uniform, below, pick } = seeded(1912);
  function passenger(id, isKnown) {
    const [travelClass, sex, age] = [
      pick([1, 2, 3, 3]),
      pick(['male', 'male', 'female']),
      1 + below(35) + below(35),
    ];
    const logOdds = 2 - travelClass - 0.04 * age + (sex === 'female' ? 2.7 : 0);
    return [
      id,
      ...(isKnown ? [Number(uniform() < 1 / (1 + Math.exp(-logOdds)))] : []),
      travelClass,
      `"Family${below(600)}, ${sex === 'male' ? 'Mr' : 'Mrs'}. Given${id}"`,
      sex,
      below(5) === 0 ? '' : age,
      pick([0, 0, 0, 0, 1, 1, 2, 4]),
      pick([0, 0, 0, 0, 0, 1, 2]),
      `${pick(['', 'PC ', 'A/5 '])}${10_000 + below(700)}`,
      id === KNOWN + 153 ? '' : (5 + (160 * uniform()) / travelClass ** 2).toFixed(4),
      below(4) === 0 ? `${pick('ABCDE')}${below(130)}` : '',
      id % 400 === 62 ? '' : pick('SSSSSCCQ'),
    ].join(',');
  }
  mkdirSync(folder);
  writeLines(join(folder, 'titanic.csv'), `PassengerId,Survived,${DETAILS}`, KNOWN, (at) =>
    passenger(at + 1, true),
  );
  writeLines(join(folder, 'titanic_test.csv'), `PassengerId,${DETAILS}`, UNKNOWN, (at) =>
    passenger(KNOWN + at + 1, false),
  );
}
