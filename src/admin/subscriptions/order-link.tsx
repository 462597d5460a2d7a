import type { AdminOrderListResponse } from "@medusajs/framework/types"
import { useQuery } from "@tanstack/react-query"
import type { ReactNode } from "react"
import { useText } from "../hooks/use-text"
import { get } from "../lib/request"
import { TextLink } from "./words"

interface Props {
  id: string
  /** The rows of a table, whose orders are read in one request. */
  among?: { order_id: string | null }[]
}

/** Shows the order's number and email to those who may read them. */
export function OrderLink({ id, among = [{ order_id: id }] }: Props): ReactNode {
  const t = useText()
  const ids = among.flatMap(({ order_id }) => order_id ?? [])
  const query = { id: ids, limit: ids.length, fields: "id,display_id,email" }
  const { data } = useQuery({
    queryKey: ["first-data", "orders", query],
    queryFn: () => get<AdminOrderListResponse>("/admin/orders", query),
  })
  const order = data?.orders.find((each) => each.id === id)
  return (
    <>
      <TextLink to={`/orders/${id}`}>
        {order ? `#${order.display_id}` : t("common.viewOrder")}
      </TextLink>
      <p>{order?.email}</p>
    </>
  )
}
