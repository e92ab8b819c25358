import { createHash } from 'node:crypto';
import { checkColumnCount } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import { RowSample } from './sniff-json.js';
import type { JsonStream } from './json-stream.js';
import { forEachChild, forEachMember } from './traverse.js';
import { ARRAY, OBJECT, OPEN_ARRAY, OPEN_OBJECT, STRING } from './scanner.js';

/** A small summary of one member of a file's outer object. */
export interface MemberStats {
  index: number;
  name: string;
  /** ARRAY, OBJECT, or 0 for the rest. */
  container: number;
  length: number;
  childKinds: number;
  /** Equal for objects with the same keys in the same order. */
  keyHash: string;
  /** Whether its keys, or an array's elements, are 0, 1, 2 and so on. */
  isRangeIndex: boolean;
  /** Whether all its keys are numbers or dates. */
  hasNumberKeys: boolean;
  /** For an array of arrays or objects. */
  rows: Pick<RowSample, 'rowKind' | 'startsWithHeader'> | undefined;
  /** The elements of a member named "columns". */
  names: string[] | undefined;
}

const SAMPLE_CHARACTERS = 65_536;
const NUMBER_KEY = /^"-?\d[\d.:TZ -]*"$/;

export async function scanMembers(context: FileContext, stream: JsonStream): Promise<MemberStats[]> {
  const members: MemberStats[] = [];
  await forEachMember(stream, async (name, firstChar, index) => {
    checkColumnCount(context.file, index + 1, context.limits);
    const container = firstChar === OPEN_ARRAY ? ARRAY : firstChar === OPEN_OBJECT ? OBJECT : 0;
    const member = {
      index,
      name,
      container,
      length: 0,
      childKinds: 0,
      isRangeIndex: true,
      hasNumberKeys: true,
    };
    const [hash, labels] = [createHash('sha1'), [] as string[]];
    let sample = '[';
    await forEachChild(stream, ({ key, text, kind }) => {
      member.isRangeIndex &&= key ? key === `"${member.length}"` : text === String(member.length);
      member.hasNumberKeys &&= NUMBER_KEY.test(key);
      member.childKinds |= kind;
      member.length++;
      if (key) hash.update(key);
      else if (sample.length < SAMPLE_CHARACTERS) sample += `${text},`;
      if (name === 'columns' && !key && labels.length <= context.limits.columns)
        labels.push(kind === STRING ? (JSON.parse(text) as string) : text);
    });
    members.push({
      ...member,
      keyHash: hash.digest('base64'),
      rows:
        container === ARRAY && member.childKinds & (ARRAY | OBJECT)
          ? rowsOf(RowSample.ofArray(sample))
          : undefined,
      names: labels.length > 0 && !(member.childKinds & OBJECT) ? labels : undefined,
    });
  });
  return members;
}

const rowsOf = ({ rowKind, startsWithHeader }: RowSample): MemberStats['rows'] => ({
  rowKind,
  startsWithHeader,
});
