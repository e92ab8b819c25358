import type { ReactNode } from 'react';
import { titleOf, type Versioned } from '../api/refs.js';
import { client } from '../api/session.js';
import { type Download, DownloadMenu } from '../ui/download-menu.js';

const FORMATS = [
  ['csv', 'CSV'],
  ['xlsx', 'Excel'],
  ['parquet', 'Parquet'],
  ['arrow', 'Arrow'],
  ['jsonl', 'JSON lines'],
] as const;

export function DatasetDownload({ dataset }: { dataset: Versioned }): ReactNode {
  const downloads = FORMATS.map(([format, label]): Download => {
    const fileName = `${titleOf(dataset)}.${format}`;
    const call = { path: `/v1/datasets/${dataset.id}/export?format=${format}`, saveAs: fileName };
    return { label, fileName, call, fetch: () => client().datasets.export(dataset.id, { format }) };
  });
  return <DownloadMenu downloads={downloads} />;
}
