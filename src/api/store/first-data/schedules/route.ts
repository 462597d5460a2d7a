import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { servicesOf } from "../../../../payments/medusa"
import { readOrderIdsOfCustomer } from "../../../../payments/subscriptions"
import { withFieldProblems } from "../../../input/field-problems"
import { pagingFields } from "../../../input/query-fields"
import { readCustomerView } from "../../../views/subscriptions"
import { linkedSubscriptionId } from "./authenticate"

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const paging = z.strictObject(pagingFields).parse(req.query)
  const linkedId = linkedSubscriptionId(req)
  // By the order and not the cart, so that a subscription follows an order that is transferred.
  const own = linkedId
    ? { id: linkedId }
    : { order_id: await readOrderIdsOfCustomer(services, req.auth_context.actor_id) }
  const { rows, count } = await services.first_data.subscriptions.list({ ...paging, ...own })
  const subscriptions = await Promise.all(rows.map(({ id }) => readCustomerView(services, id)))
  const { accepted_brands, require_card_code } = await services.first_data.settings.read()
  res.set("Cache-Control", "no-store")
  res.json({ schedules: subscriptions, count, ...paging, accepted_brands, require_card_code })
})
