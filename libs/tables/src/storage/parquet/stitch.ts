import { type FileHandle, open } from 'node:fs/promises';
import { foldCase } from '#contract';
import { asTheyAre, namesOf, type Source } from '#manifest';
import {
  CHUNK,
  chunkOf,
  COLUMN,
  ELEMENT,
  FILE,
  type FileColumn,
  type Footer,
  GROUP,
  readFooter,
  rowGroupsOf,
  TRAILER_BYTES,
} from './footer.js';
import { changed, encode, type Struct } from './thrift.js';

/** Some of a file's fields, with their new names. By default, all as they are. */
export interface StitchedFile {
  path: string;
  fields?: Source[];
}

interface Piece {
  path: string;
  footer: Footer;
  column: FileColumn;
  name: Buffer;
}

interface Copy {
  path: string;
  from: number;
  to: number;
  length: number;
}

const MAGIC = Buffer.from('PAR1');
const BYTES_PER_COPY = 2 ** 20;
const PARALLEL_COPIES = 3;
// Indexes and Bloom filters are stored apart from their chunks, and are not copied.
const WITHOUT_CHUNK_INDEXES = { 4: undefined, 5: undefined, 6: undefined, 7: undefined };
const WITHOUT_COLUMN_INDEXES = { 10: undefined, 14: undefined, 15: undefined };

/**
 * Makes one Parquet file of several by copying their column chunks, without decoding them. The blocks follow one
 * another and have the same schema. The files of a block stand side by side, and have the same row groups.
 */
export async function stitchFiles(blocks: readonly StitchedFile[][], target: string): Promise<void> {
  const copies: Copy[] = [];
  let end = MAGIC.length;
  const move = ({ path, footer, column, name }: Piece, group: number): Struct => {
    const chunk = chunkOf(footer.rowGroups[group], column);
    const metadata = chunk[CHUNK.metadata] as Struct;
    const [data, dictionary] = [
      Number(metadata[COLUMN.dataOffset]),
      Number(metadata[COLUMN.dictionaryOffset]),
    ];
    const from = dictionary > 0 ? dictionary : data;
    const [to, length] = [end, Number(metadata[COLUMN.storedBytes])];
    addCopy(copies, { path, from, to, length });
    end += length;
    return changed(chunk, {
      ...WITHOUT_CHUNK_INDEXES,
      [CHUNK.offset]: 0,
      [CHUNK.metadata]: changed(metadata, {
        ...WITHOUT_COLUMN_INDEXES,
        [COLUMN.path]: [name, ...(metadata[COLUMN.path] as Buffer[]).slice(1)],
        [COLUMN.dataOffset]: data - from + to,
        [COLUMN.dictionaryOffset]: dictionary > 0 ? to : undefined,
      }),
    });
  };
  const piecesOfBlocks = blocks.map(piecesOf);
  const groups = piecesOfBlocks.flatMap((pieces) =>
    pieces[0].footer.rowGroups.map((group, at) => {
      const start = end;
      const chunks = pieces.map((piece) => move(piece, at));
      return changed(group, {
        [GROUP.chunks]: chunks,
        [GROUP.bytes]: sum(chunks.map((chunk) => (chunk[CHUNK.metadata] as Struct)[COLUMN.bytes])),
        [GROUP.offset]: start,
        [GROUP.storedBytes]: end - start,
        [GROUP.sorting]: undefined,
        [GROUP.ordinal]: undefined,
      });
    }),
  );
  await write(target, copies, footerOf(piecesOfBlocks[0], groups), end);
}

const sum = (values: readonly unknown[]): number =>
  values.reduce<number>((total, one) => total + Number(one), 0);

function piecesOf(files: readonly StitchedFile[]): Piece[] {
  const footers = files.map(({ path }) => readFooter(path));
  if (new Set(footers.map((footer) => rowGroupsOf(footer).join())).size > 1)
    throw new Error('Files with different row groups cannot be stitched side by side.');
  return files.flatMap(({ path, fields }, at) => {
    const footer = footers[at];
    const byName = new Map(footer.columns.map((column) => [foldCase(column.name), column]));
    return (fields ?? asTheyAre(namesOf(footer.columns))).flatMap(([name, field]) => {
      const column = byName.get(foldCase(field));
      return column ? [{ path, footer, column, name: Buffer.from(name) }] : [];
    });
  });
}

function footerOf(pieces: readonly Piece[], groups: Struct[]): Buffer {
  const { metadata } = pieces[0].footer;
  const [root] = metadata[FILE.schema] as Struct[];
  const elements = pieces.flatMap(({ column, name }) => [
    changed(column.elements[0], { [ELEMENT.name]: name }),
    ...column.elements.slice(1),
  ]);
  // Every column has the one order that Parquet defines.
  const [order] = (metadata[FILE.columnOrders] ?? []) as Struct[];
  return encode(
    changed(metadata, {
      [FILE.schema]: [changed(root, { [ELEMENT.childCount]: pieces.length }), ...elements],
      [FILE.rowCount]: sum(groups.map((group) => group[GROUP.rowCount])),
      [FILE.rowGroups]: groups,
      [FILE.keyValues]: undefined,
      [FILE.columnOrders]: pieces.map(() => order),
    }),
  );
}

function addCopy(copies: Copy[], copy: Copy): void {
  const last = copies.at(-1);
  if (last?.path === copy.path && last.from + last.length === copy.from) last.length += copy.length;
  else copies.push(copy);
}

async function write(target: string, copies: Copy[], footer: Buffer, end: number): Promise<void> {
  const trailer = Buffer.alloc(TRAILER_BYTES);
  MAGIC.copy(trailer, trailer.writeUInt32LE(footer.length));
  const output = await open(target, 'wx');
  try {
    await writeAt(output, MAGIC, 0);
    await writeAt(output, Buffer.concat([footer, trailer]), end);
    const copying = Array.from({ length: PARALLEL_COPIES }, () => copyAll(copies, output));
    // No copy may still be running when the file is closed.
    await Promise.allSettled(copying);
    await Promise.all(copying);
  } finally {
    await output.close();
  }
}

/** Takes copies from the list until it is empty. */
async function copyAll(copies: Copy[], output: FileHandle): Promise<void> {
  const buffer = Buffer.allocUnsafe(BYTES_PER_COPY);
  for (let copy = copies.pop(); copy; copy = copies.pop()) {
    const input = await open(copy.path);
    try {
      for (let done = 0; done < copy.length;) {
        const wanted = Math.min(buffer.length, copy.length - done);
        const { bytesRead } = await input.read(buffer, 0, wanted, copy.from + done);
        if (bytesRead === 0) throw new Error(`${copy.path} ends inside a column chunk.`);
        await writeAt(output, buffer.subarray(0, bytesRead), copy.to + done);
        done += bytesRead;
      }
    } finally {
      await input.close();
    }
  }
}

async function writeAt(output: FileHandle, bytes: Buffer, position: number): Promise<void> {
  for (let done = 0; done < bytes.length;)
    done += (await output.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
}
