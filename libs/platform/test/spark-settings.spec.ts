import { parseAddress } from '../../spark/src/address.js';
import { readSettings } from '../src/settings.js';

const S3 = { S3_ENDPOINT: 'http://store', S3_ACCESS_KEY: 'a', S3_SECRET_KEY: 'b' };

it.each([
  ['sc://spark', { address: 'spark:15002', usesTls: false, user: 'assay' }],
  [
    'sc://[::1]:443/;use_ssl=true;token=a%3Bb==;user_id=me',
    { address: '[::1]:443', usesTls: true, token: 'a;b==', user: 'me' },
  ],
])('reads the address %s', (url, address) =>
  expect(parseAddress(readSettings({ ...S3, ASSAY_SPARK_URL: url }).ASSAY_SPARK_URL)).toEqual(address),
);

it.each(['spark://master:7077', 'sc://spark/;use_ssl=yes;token=hidden', 'sc://spark/;tokn=hidden'])(
  'refuses %s, and does not repeat it',
  (url) =>
    expect(() => readSettings({ ...S3, ASSAY_SPARK_URL: url })).toThrow(
      /^ASSAY_SPARK_URL: expected a URL such as \S+SECRET\.$/,
    ),
);

it('refuses a cluster that could not see the objects', () =>
  expect(() => readSettings({ ASSAY_SPARK_URL: 'sc://spark' })).toThrow(/needs S3_ENDPOINT/));
