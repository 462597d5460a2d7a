import type { AuthenticatedMedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { z } from "zod"
import { errors, FieldError } from "../../../../../../errors"
import { toCents } from "../../../../../../framework"
import { endOf } from "../../../../../../internals"
import type { Method } from "../../../../../../modules/first-data/models/transaction"
import { hasOnlyClover } from "../../../../../../modules/first-data/settings/store"
import { dollars } from "../../../../../../money"
import {
  offeredMethods,
  payOrder,
  readDue,
  requireOwnCardFields,
} from "../../../../../../payments/checkout"
import { readMethods, servicesOf } from "../../../../../../payments/medusa"
import {
  collectionOf,
  isPlaceholder,
  originOf,
  outstandingOn,
} from "../../../../../../payments/rules"
import type { PaymentRequest } from "../../../../../../payments/rules"
import { withFieldProblems } from "../../../../../input/field-problems"
import { takeFirstData } from "../../../../../tender/hold-tender"
import { readPaymentFields, readReference, requireTender } from "../../../../../tender/read-tender"
import type { Fields } from "../../../../../tender/read-tender"
import { channelField } from "../channel"

const bodySchema = z.strictObject({ channel: channelField, tax_exempt: z.boolean().optional() })

export interface DueView {
  /** What the next payment would be for. */
  amount: string
  /** All that is neither captured nor authorized. More than `amount` while a link asks for a part. */
  outstanding: string
  methods: Method[]
  /** The collection that a customer could pay with the payment form. */
  payment_collection_id: string | null
  /** That collection's page in the storefront, or only its path without `admin.storefrontUrl`. */
  payment_link: string | null
  /** Whether it would replace a payment of Medusa's system provider. */
  replaces_manual: boolean
}

export async function GET(req: AuthenticatedMedusaRequest, res: MedusaResponse): Promise<void> {
  const services = servicesOf(req.scope)
  const { order, amount, collectionId } = await readDue(services, String(req.params.id))
  const methods = order.currency_code === "usd" ? await readMethods(services, order.region_id) : []
  const storefront =
    req.scope.resolve("configModule").admin?.storefrontUrl?.replace(/\/$/, "") ?? ""
  const due: DueView = {
    amount: dollars(amount),
    outstanding: dollars(toCents(outstandingOn(order))),
    methods: offeredMethods(methods, await services.first_data.settings.read()),
    payment_collection_id: collectionId ?? null,
    // As Medusa's own button writes it.
    payment_link: collectionId
      ? `${storefront}/payment-collection/${collectionId}?order_id=${order.id}`
      : null,
    replaces_manual: collectionOf(order, collectionId ?? "")?.payments.some(isPlaceholder) ?? false,
  }
  res.json({ due })
}

/** No workflow: its input would carry the tender through the workflow engine. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const firstData = takeFirstData(req)
  const { channel, tax_exempt } = bodySchema.parse(req.body)
  // Only the Global Gateway takes a swipe, a phone approval or a purchasing card's fields.
  const { card, phone_approval, po_number, invoice_number } = firstData
  const needsGlobalGateway =
    (card as Fields | null)?.track || phone_approval || po_number || invoice_number
  const services = servicesOf(req.scope)
  if (card != null && !needsGlobalGateway)
    await requireOwnCardFields(services, String(req.params.id))
  if (needsGlobalGateway && hasOnlyClover(await services.first_data.settings.read()))
    throw errors.needsGlobalGateway()
  const fields = readPaymentFields(firstData, channel === "counter")
  const tender = requireTender(fields)
  const phoneApproval = readReference(firstData.phone_approval, "first_data.phone_approval", 125)
  if (phoneApproval && !tender.card) {
    throw new FieldError("first_data.phone_approval", "Only a card can be approved by phone.")
  }
  const request: PaymentRequest = {
    ...fields,
    ...originOf(channel, tender.method),
    tender: tender.card ? { ...tender, phoneApproval } : tender,
    payableId: String(req.params.id),
    payer: { type: "admin", id: req.auth_context.actor_id },
    invoiceNumber: readReference(firstData.invoice_number, "first_data.invoice_number", 48),
    taxExempt: tax_exempt,
    ended: endOf(res),
  }
  const { payment } = await payOrder(req.scope, request, tender.method)

  res.json({ payment: { id: payment.id, payment_collection_id: payment.payment_collection_id } })
})
