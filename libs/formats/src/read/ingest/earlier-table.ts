import type { ColumnFacts } from '#manifest';
import type { LocalTable } from '#tables';

/** The dataset that files are appended to, or that they are read again for. */
export interface EarlierTable extends LocalTable {
  /** The columns whose text the new parts are to hold as well, under hidden names. */
  textWanted?: readonly string[];
  /** What its files' stats show, so that its rows need not be read. */
  known?: ColumnFacts[];
}
