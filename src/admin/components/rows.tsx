import { Table } from "@medusajs/ui"
import type { ReactNode } from "react"

export type Column<Row> = [header: ReactNode, cell: (row: Row) => ReactNode]

interface Props<Row> {
  rows: Row[]
  columns: Column<Row>[]
}

export function Rows<Row extends { id: string }>({ rows, columns }: Props<Row>): ReactNode {
  return (
    <div className="overflow-x-auto rounded-b-lg">
      <Table>
        <Table.Header className="border-t-0">
          <Table.Row>
            {columns.map(([header], at) => (
              <Table.HeaderCell key={at}>{header}</Table.HeaderCell>
            ))}
          </Table.Row>
        </Table.Header>
        <Table.Body className="border-b-0">
          {rows.map((row) => (
            <Table.Row key={row.id} className="last:border-b-0">
              {columns.map(([, cell], at) => (
                <Table.Cell key={at} className="py-2">
                  {cell(row) || "-"}
                </Table.Cell>
              ))}
            </Table.Row>
          ))}
        </Table.Body>
      </Table>
    </div>
  )
}
