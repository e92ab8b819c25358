import type { ReactNode } from 'react';

export interface TableColumn<Item> {
  title: string;
  cell: (item: Item, index: number) => ReactNode;
  /** Right-aligned, for numbers and buttons. */
  isRight?: boolean;
}

interface TableProps<Item> {
  label: string;
  items: readonly Item[];
  columns: TableColumn<Item>[];
  keyOf?: (item: Item) => string;
}

export function SimpleTable<Item>({ label, items, columns, keyOf }: TableProps<Item>): ReactNode {
  const alignOf = (column: TableColumn<Item>): string | undefined => (column.isRight ? 'right' : undefined);
  return (
    <div className="table-frame" tabIndex={0} role="group" aria-label={`${label} table`}>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column, at) => (
              <th key={at} scope="col" className={alignOf(column)}>
                {column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item, index) => (
            <tr key={keyOf?.(item) ?? index}>
              {columns.map((column, at) => (
                <td key={at} className={alignOf(column)}>
                  {column.cell(item, index)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
