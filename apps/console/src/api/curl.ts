import type { Call } from './call.js';

const shellQuoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** Quotes keep curl from reading a comma or a semicolon in the name as its own syntax. */
const formFile = (name: string): string => `file=@"${name.replace(/["\\]/g, '\\$&')}"`;

function argumentsOf(call: Call): string[] {
  if ('query' in call) {
    const body = JSON.stringify({ query: call.query.replace(/\s+/g, ' '), variables: call.variables });
    return [`-H 'Content-Type: application/json'`, `--data-raw ${shellQuoted(body)}`];
  }
  return [
    ...(call.send ?? []).map((name) => `-F ${shellQuoted(formFile(name))}`),
    ...(call.saveAs === undefined ? [] : [`--fail -o ${shellQuoted(`./${call.saveAs}`)}`]),
  ];
}

/** For a POSIX shell. The key comes from the environment, so the command is safe to share. */
export function curlOf(call: Call, origin: string): string {
  const url = origin + ('query' in call ? '/graphql' : call.path);
  return [`curl -sS ${shellQuoted(url)}`, '-H "Authorization: Bearer $ASSAY_KEY"', ...argumentsOf(call)].join(
    ' \\\n  ',
  );
}
