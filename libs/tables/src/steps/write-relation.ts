import type { Engine } from '../engine/engine.js';
import type { Progress } from '../progress.js';
import type { LocalTable } from '../storage/local-table.js';
import { hasSourceRows, inOrderSql, type Relation } from './relation.js';

/** Stores a relation. If it has the rows of a table whose files it may share, only its new columns are written. */
export function writeRelation(
  engine: Engine,
  relation: Relation,
  onProgress?: Progress,
): Promise<LocalTable> {
  const { columns, source } = relation;
  if (!engine.writeColumns || !source.table.origins || source.origins.size === 0 || !hasSourceRows(relation))
    return engine.write(inOrderSql(relation), columns, onProgress);
  return engine.writeColumns(
    source.table,
    {
      columns,
      kept: [...source.origins],
      select: (written) => inOrderSql({ ...relation, columns: written }),
    },
    onProgress,
  );
}
