import type { Json } from "../../support"
import type { Stage } from "../stage"
import { Change, isOpen } from "./change"
import { isFree, move, NEW_YORK, oneOf, type Move, type Moves, type Scene } from "./move"

const AS_CUSTOMER = { asCustomer: true }

const transferId = (order: Json) => isOpen(order, "transfer") && order.id
const byAdmin = new Change("transfer", "/admin/orders/:id/transfer", transferId)
const byShopper = new Change("transfer", "/store/orders/:id/transfer", transferId)
const withToken = ({ order }: Scene) => ({ body: { token: order.change.actions[0].details.token } })
const registered = async (stage: Stage) => ({ customer_id: (await stage.customer()).id })

export const transfers: Moves = {
  "transfer: request": move(
    "POST /admin/orders/:id/transfer",
    2.5,
    ({ order }) => isFree(order) && { ids: [order.id], lookUp: registered },
  ),
  "transfer: request as the customer": move(
    "POST /store/orders/:id/transfer/request",
    2,
    ({ order }) => isFree(order) && { ids: [order.id] },
    AS_CUSTOMER,
  ),
  "transfer: accept": byShopper.move("POST /accept", 10, withToken),
  "transfer: decline": byShopper.move("POST /decline", 5, withToken),
  "transfer: drop": byAdmin.move("POST /cancel", 5),
  "transfer: drop as the customer": { ...byShopper.move("POST /cancel", 5), ...AS_CUSTOMER },
  "transfer to a guest": move("POST /admin/orders/:id/transfer/guest", 1, ({ order }) => ({
    ids: [order.id],
    body: { email: "guest@example.com" },
  })),
}

const CUSTOMER = "/admin/customers/:id"
const ME = "/store/customers/me"
const HOME = { ...NEW_YORK, is_default_billing: true }

const onCustomer =
  (body?: object): Move["offer"] =>
  ({ order }) =>
    order.customer_id && { ids: [order.customer_id], body }
const onAddress =
  (body?: object): Move["offer"] =>
  ({ customers, dice }) =>
    oneOf(
      dice,
      customers.flatMap(({ addresses }) => addresses),
      ({ id, customer_id }) => ({ ids: [customer_id, id], body }),
    )
const onOwnAddress =
  (body?: object): Move["offer"] =>
  ({ customers, dice }) =>
    oneOf(dice, customers.find((each) => each.has_account)?.addresses ?? [], ({ id }) => ({
      ids: [id],
      body,
    }))

export const customers: Moves = {
  "rename the customer": move(`POST ${CUSTOMER}`, 0.6, onCustomer({ last_name: "Roe" })),
  "regroup the customer": move(`POST ${CUSTOMER}/customer-groups`, 0.6, onCustomer({ add: [] })),
  "delete the customer": move(`DELETE ${CUSTOMER}`, 1, onCustomer(), { calls: ["SALE"] }),
  "add an address": move(`POST ${CUSTOMER}/addresses`, 1, onCustomer(HOME)),
  "change an address": move(
    `POST ${CUSTOMER}/addresses/:address_id`,
    3,
    onAddress({ address_2: "4B" }),
  ),
  "delete an address": move(`DELETE ${CUSTOMER}/addresses/:address_id`, 3, onAddress()),
  "rename oneself": move(`POST ${ME}`, 0.6, () => ({ body: { last_name: "Poe" } }), AS_CUSTOMER),
  "add one's address": move(`POST ${ME}/addresses`, 1, () => ({ body: HOME }), AS_CUSTOMER),
  "change one's address": move(
    `POST ${ME}/addresses/:address_id`,
    4,
    onOwnAddress({ address_2: "5C" }),
    AS_CUSTOMER,
  ),
  "delete one's address": move(
    `DELETE ${ME}/addresses/:address_id`,
    4,
    onOwnAddress(),
    AS_CUSTOMER,
  ),
}
