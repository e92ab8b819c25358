import { AssayError, quote } from '#contract';

const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^utf8(sig|bom|mb4)?$/, 'utf-8'],
  [/^(?:utf16|ucs2)(le|be)?$/, 'utf-16$1'],
  [/^(?:utf32|ucs4)(le|be)?$/, 'utf-32$1'],
  [/^unicode$/, 'utf-16'],
  [/^(us)?ascii$/, 'us-ascii'],
  [/^(latin1|l1)$/, 'iso-8859-1'],
  [/^iso8859(\d+)$/, 'iso-8859-$1'],
  [/^(?:windows|win|cp)?(125\d|874)$/, 'windows-$1'],
  [/^(?:ibm|cp|dos)?(437|737|775|85\d|86\d)$/, 'ibm$1'],
  [/^(cp|ms|windows)?932$/, 'shift_jis'],
  [/^(cp|ms|windows)?936$/, 'gbk'],
  [/^(?:x?(?:cp|ms|windows|ibm)?949|uhc)$/, 'euc-kr'],
  [/^(cp|ms|windows)?950$/, 'big5'],
  [/^macroman$/, 'macintosh'],
  [/^(x)?maccyrillic$/, 'mac-cyrillic'],
];
/** iconv-lite also accepts these, but their line ends cannot be found in the raw bytes. */
const NOT_CODE_PAGES = /^(base64|hex|binary|cesu8|utf7.*|unicode11utf7|internal|sbcs|dbcs)$/;

export const loadIconv = async (): Promise<typeof import('iconv-lite')> =>
  (await import('iconv-lite')).default;

/** `utf-16` and `utf-32` are returned without a byte order, which is detected from the file. */
export async function canonicalEncoding(name: string): Promise<string> {
  const bare = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  const alias = ALIASES.find(([pattern]) => pattern.test(bare));
  const label = alias ? bare.replace(...alias) : whatwgLabel(name);
  if (/^utf-(8|16|32)(le|be)?$/.test(label)) return label;
  if (/^[a-z\d][\w .:-]*$/.test(label) && !NOT_CODE_PAGES.test(bare) && !(bare in Object.prototype)) {
    if ((await loadIconv()).encodingExists(label)) return label;
  }
  throw new AssayError(
    'INVALID_PARAMETER',
    `The option "encoding" is ${quote(name)}, which is not an encoding that can be read. Use a name such as utf-8, utf-16le, windows-1252 or shift_jis, or leave it out.`,
  );
}

export async function checkEncodingName(name: string): Promise<void> {
  await canonicalEncoding(name);
}

function whatwgLabel(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return name.trim().toLowerCase();
  }
}
