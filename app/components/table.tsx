import type { ReactNode } from "react";

export interface Column<Row> {
  heading: string;
  cell(row: Row): ReactNode;
}

interface Props<Row> {
  /** The first column that has a heading names the row. */
  columns: Column<Row>[];
  rows: Row[];
  /** What to say in place of a table with no rows. */
  empty?: string;
  className?: string;
}

/** On a narrow screen each row becomes a block, with the headings beside their values. */
export function Table<Row extends { id: string | number }>({
  columns,
  rows,
  empty,
  className = "",
}: Props<Row>): ReactNode {
  if (rows.length === 0) return <p className="hint table-empty">{empty}</p>;
  const title = columns.find(({ heading }) => heading);
  return (
    <table className={`table ${className}`.trim()}>
      <thead>
        <tr>
          {columns.map(({ heading }) =>
            heading ? (
              <th key={heading} scope="col">
                {heading}
              </th>
            ) : (
              <td key={heading} />
            ),
          )}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.id}>
            {columns.map((column) =>
              column === title ? (
                <th key={column.heading} scope="row">
                  {column.cell(row)}
                </th>
              ) : (
                <td key={column.heading} data-heading={column.heading || undefined}>
                  {column.cell(row)}
                </td>
              ),
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
