import { Profile } from '#contract';
import { profileTable } from '#tables';
import { inSharedSession } from '../shared-session.js';
import { tableOf } from '../support.js';

export const unnested = (values, sqlType = 'DOUBLE') =>
  `unnest(CAST([${values.map((value) => (value === null ? 'NULL' : `'${value}'`)).join(', ')}] AS ${sqlType}[]))`;

/** The profile of a SELECT, once it has passed the contract, which admits no NaN or infinity. */
export const profileSelect = (select, types, options = {}, sessionOptions = undefined) =>
  inSharedSession(async (session) => {
    const table = await tableOf(session, select, types);
    return Profile.parse(await profileTable(session, table, () => undefined, options));
  }, sessionOptions);

export async function profileOf(values, sqlType = 'DOUBLE', type = 'FLOAT') {
  return (await profileSelect(`SELECT ${unnested(values, sqlType)} AS x`, { x: type })).columns[0];
}

export const codesOf = (items) => items.map(({ code }) => code);
