import type { PartitionValue } from '../../common/source.js';

const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

/** Decodes `%2F`. A percent sign that starts no valid escape is kept. */
export function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escaped) => {
    try {
      return decodeURIComponent(escaped);
    } catch {
      return escaped;
    }
  });
}

/** The keys and values in a path such as `year=2024/city=New%20York/part-0.parquet`. */
export function hivePartition(path: string): PartitionValue[] {
  return path
    .split('/')
    .slice(0, -1)
    .flatMap((folder) => {
      const match = /^([^=]+)=(.*)$/s.exec(folder);
      if (!match) return [];
      const [name, value] = match.slice(1).map(percentDecoded);
      return [{ name, value: value === NULL_PARTITION || value === '' ? null : value }];
    });
}
