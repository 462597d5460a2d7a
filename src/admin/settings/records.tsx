import { Combobox } from "@medusajs/dashboard/components"
import { useComboboxData } from "@medusajs/dashboard/hooks"
import { useQuery } from "@tanstack/react-query"
import type { ReactNode } from "react"
import { Field } from "../components/field"
import type { Choice, Props } from "../components/inputs"
import { get, type Query } from "../lib/request"

const RESOURCES = {
  customer_groups: { path: "/admin/customer-groups", label: "name" },
  product_types: { path: "/admin/product-types", label: "value" },
} as const

type Resource = keyof typeof RESOURCES
type Paging = { count: number; limit: number; offset: number }
type Listed = Paging & Record<Resource, { id: string; name?: string; value?: string }[]>

async function list(resource: Resource, query: Query): Promise<Paging & { choices: Choice[] }> {
  const { path, label } = RESOURCES[resource]
  const page = await get<Listed>(path, { ...query, q: query.q || undefined, fields: `id,${label}` })
  const choices = page[resource].map((each) => ({ value: each.id, label: each[label] ?? each.id }))
  return { ...page, choices }
}

/** Records of Medusa's by name. One that has been deleted shows as its id. */
export function RecordNames({ resource, ids }: { resource: Resource; ids: string[] }): ReactNode {
  const { data } = useQuery({
    queryKey: [resource, "first-data", ids],
    queryFn: () => list(resource, { id: ids, limit: ids.length }),
  })
  return ids.map((id) => data?.choices.find(({ value }) => value === id)?.label ?? id).join(", ")
}

export function RecordsField(props: Props<string[]> & { resource: Resource }): ReactNode {
  const { value, onChange, resource, ...field } = props
  const { options, searchValue, onSearchValueChange, fetchNextPage } = useComboboxData({
    queryKey: [resource, "first-data"],
    queryFn: (query: Query) => list(resource, query),
    getOptions: (page) => page.choices,
    defaultValue: value.length ? value : undefined,
  })
  return (
    <Field {...field}>
      {(input) => (
        <Combobox
          {...input}
          options={options}
          searchValue={searchValue}
          onSearchValueChange={onSearchValueChange}
          fetchNextPage={fetchNextPage}
          value={value}
          displayMode="chips"
          onChange={(ids) => onChange(ids ?? [])}
        />
      )}
    </Field>
  )
}
