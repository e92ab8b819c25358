import { Parser } from 'saxen';

export type Attributes = Partial<Record<string, string>>;

/** Element names come without their prefix. Attribute values come raw: see `unescapeXml`. */
export interface XmlHandler {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** saxen's own decoder breaks characters beyond U+FFFF. */
export function unescapeXml(raw: string): string {
  if (!raw.includes('&')) return raw;
  return raw.replace(/&(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);/g, (_, name: string) =>
    name.startsWith('#') ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : ENTITIES[name],
  );
}

/** Excel's own escapes, for characters that XML cannot hold. */
export function unescapeExcel(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
const normalizeLineEnds = (text: string): string =>
  text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;

/** Streams XML to the handler. After each chunk it yields the number of bytes read since the last opening tag. */
export async function* parseXml(chunks: AsyncIterable<Buffer>, handler: XmlHandler): AsyncGenerator<number> {
  let pendingBytes = 0;
  const fail = (error: Error): never => {
    throw error;
  };
  const parser = new Parser()
    .on('error', fail)
    .on('warn', fail)
    .on('openTag', (name, attributes) => {
      pendingBytes = 0;
      handler.open(localName(name), attributes);
    })
    .on('closeTag', (name) => handler.close?.(localName(name)))
    .on('text', (text) => handler.text?.(unescapeXml(normalizeLineEnds(text))))
    .on('cdata', (text) => handler.text?.(normalizeLineEnds(text)));
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = '';
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
    pendingBytes += chunk.length;
    const text = decoder.decode(chunk, { stream: true });
    // saxen misreads a tag that is cut inside an attribute holding ">", so tags are never cut.
    const cut = text.lastIndexOf('<');
    if (cut >= 0) parser.write(rest + text.slice(0, cut));
    rest = cut >= 0 ? text.slice(cut) : rest + text;
    yield pendingBytes;
  }
  parser.write(rest).end();
  yield 0;
}

function encodingOf([first, second]: Buffer): string {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}
