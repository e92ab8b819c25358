import fc from 'fast-check';
import { checkEncodingName, openText, readHead, sniffEncoding } from '../../../src/read/encoding/index.js';
import { failure, fixture, withFile } from '../../support/files.js';

const MEBIBYTE = 2 ** 20;
// Encoded by Python's codecs.
const SAMPLES = JSON.parse(fixture('encoding/code-pages.json').toString());
const latin1 = (text) => Buffer.from(text, 'latin1');
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

function utf32le(text) {
  return Buffer.from(Uint32Array.from([...text], (char) => char.codePointAt(0)).buffer);
}
const UNICODE = {
  'utf-8': (text) => Buffer.from(text),
  'utf-16le': (text) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
  'utf-32le': utf32le,
  'utf-32be': (text) => utf32le(text).swap32(),
};

const read = (bytes, options = {}) =>
  withFile(bytes, { options }, async (context, warnings) => {
    const opened = await openText(context);
    let text = '';
    for await (const chunk of opened.chunks) {
      expect(chunk.isWellFormed()).toBe(true);
      text += chunk;
    }
    return { text, encoding: opened.encoding(), warnings };
  });

describe.each(Object.entries(UNICODE))('%s', (encoding, encode) => {
  it.each(['a,b\n1,é😀\n', '名前,住所\n山田一郎,東京都さいたま市\n', 'имя;город\nИван;Москва\n'])(
    'reads %j with a BOM, without one and before a Ctrl-Z',
    async (text) => {
      for (const stored of [text, `\ufeff${text}`, `${text}\x1a`]) {
        expect(await read(encode(stored))).toEqual({ text, encoding, warnings: [] });
      }
    },
  );

  it('splits no character between chunks', async () => {
    for (const shift of ['', 'a', 'aa', 'aaa']) {
      const text = shift + '😀'.repeat(MEBIBYTE / 4 + 5);
      expect((await read(encode(`\ufeff${text}`))).text === text).toBe(true);
    }
  });

  it('round-trips any text', () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: 'binary' }), async (middle) => {
        expect((await read(encode(`\ufeffa${middle}\n`))).text).toBe(`a${middle}\n`);
      }),
      { seed: 1, numRuns: 10 },
    ));
});

describe('legacy code pages', () => {
  it.each(SAMPLES)('detects $encoding in $text', async ({ encoding, text, hex }) => {
    const bytes = Buffer.from(hex, 'hex');
    const guessed = failure('ENCODING_GUESSED', new RegExp(`${encoding}.*[^\\0-~].*"encoding"`));
    expect(await read(bytes)).toEqual({ text, encoding, warnings: [guessed] });
    expect(await read(bytes, { encoding })).toEqual({ text, encoding, warnings: [] });
  });

  it.each(['windows-1252', 'shift_jis', 'gb18030'])(
    'detects %s after megabytes of ASCII',
    async (encoding) => {
      const { text, hex } = SAMPLES.findLast((sample) => sample.encoding === encoding);
      for (const shift of [0, 10, 11, 12, 13]) {
        const start = '\n'.repeat(2 * MEBIBYTE - shift);
        const result = await read(join(start, Buffer.from(hex, 'hex')));
        expect([result.text.slice(start.length), result.encoding]).toEqual([text, encoding]);
      }
    },
  );

  it('keeps UTF-8 that has stray bytes, and names the line', async () => {
    const start = `Zürich,東京\r\n${'1,2\r\n'.repeat(300_000)}`;
    const { text, encoding, warnings } = await read(join(start, latin1('caf\xe9,\x80'), '5,Köln\n'));
    expect([text.slice(start.length), encoding]).toEqual(['café,€5,Köln\n', 'utf-8']);
    expect(warnings).toEqual([failure('ENCODING_MIXED', /line 300002\b.*café/)]);
  });

  it('keeps UTF-8 words in a Western file', async () => {
    const { text, warnings } = await read(join(latin1('café\nMüller\nKöln\n'), 'Zürich\n'));
    expect(text).toBe('café\nMüller\nKöln\nZürich\n');
    expect(warnings[1]).toEqual(failure('ENCODING_MIXED', /line 4\b/));
  });
});

it('does not take text with a NUL in each line for UTF-16', async () => {
  const text = '12,ab\0\n123,ab\0\n'.repeat(20);
  expect(await read(text)).toEqual({ text, encoding: 'utf-8', warnings: [] });
});

it('warns of UTF-16 that is cut inside a character', async () => {
  const { warnings } = await read(UNICODE['utf-16le']('\ufeffa\nb').subarray(0, -1));
  expect(warnings).toEqual([failure('ENCODING_DAMAGED', /line 2\b/)]);
});

describe('the encoding option', () => {
  it.each([
    ['utf-8', latin1('a\nb\ncaf\xe9\n'), 3],
    ['UTF8', latin1('a\n\xc3'), 2],
    ['shift_jis', latin1('a\r\x82\n'), 2],
    ['ascii', latin1('a\n\xe9'), 2],
    ['utf-16', UNICODE['utf-16be']('\ufeffa\n\ud800b'), 2],
    ['latin1', UNICODE['utf-16le']('\ufeffa'), 1],
  ])('fails on bytes that are not %s', (encoding, bytes, line) =>
    expect(read(bytes, { encoding })).rejects.toMatchObject(failure('UNREADABLE_FILE', `line ${line} `)),
  );

  it('keeps a U+FFFD that the file really has', async () => {
    expect((await read('a\ufffd', { encoding: 'utf-8' })).text).toBe('a\ufffd');
  });

  it.each(['Latin-1', 'cp1252', 'utf-8-sig', 'cp437', 'SJIS', 'GB2312', 'mac_roman', 'latin2', 'koi8-u'])(
    'knows %s',
    (name) => expect(checkEncodingName(name)).resolves.toBeUndefined(),
  );

  it.each(['klingon', '', 'base64', 'hex', '__proto__', 'constructor', 'utf-7'])('refuses %j', (name) =>
    expect(checkEncodingName(name)).rejects.toMatchObject(failure('INVALID_PARAMETER', /"encoding"/)),
  );
});

it('reads a head of whole characters, without warnings', async () => {
  await withFile('\ufeffaé€', {}, async (context) => {
    expect(await sniffEncoding(context)).toEqual({ encoding: 'utf-8', bomBytes: 3 });
    expect(await readHead(context, 8)).toEqual({ text: 'aé', isWhole: false });
    expect(await readHead(context, 9)).toEqual({ text: 'aé€', isWhole: true });
  });
  await withFile(latin1('£,b\n1,2\n'), {}, async (context, warnings) => {
    expect(await sniffEncoding(context)).toEqual({ encoding: 'windows-1252', bomBytes: 0 });
    expect([await readHead(context, 3), warnings]).toEqual([{ text: '£,b', isWhole: false }, []]);
  });
});
