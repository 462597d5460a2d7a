import type { MedusaRequest } from "@medusajs/framework/http"
import { pick } from "../../../../framework"
import { hasOnlyClover } from "../../../../modules/first-data/settings/store"
import { dollars } from "../../../../money"
import {
  cardGatewayOf,
  offeredMethods,
  readCheckout,
  readHostedFields,
} from "../../../../payments/checkout"
import { readCollectionOfCart, readMethods, servicesOf } from "../../../../payments/medusa"
import {
  canTakeChecks,
  missingDetails,
  obstacleToCheck,
  PROVIDER_IDS,
} from "../../../../payments/rules"
import type { Agreement } from "../../../../payments/rules"
import { lastDate, readAgreement } from "../../../../payments/subscriptions"
import { withFieldProblems } from "../../../input/field-problems"
import { checkoutIdOf } from "../checkout-id"

function viewAgreement({ id, offers }: Agreement): object {
  return {
    agreement_id: id,
    terms: offers.map(({ title, text, amount, terms }) => ({
      title,
      text,
      amount: dollars(amount),
      every: terms.every,
      payments: terms.payments,
      first_date: terms.start_date,
      last_date: lastDate(terms),
    })),
  }
}

/** What a payment form needs to draw itself, and to learn what became of a lost request. */
export const GET = withFieldProblems<MedusaRequest>(async (req, res) => {
  const services = servicesOf(req.scope)
  const id = checkoutIdOf(req.query)
  const { status, amount, purchase, order } = await readCheckout(services, id)
  const [settings, enabled, agreement, collection] = await Promise.all([
    services.first_data.settings.read(),
    readMethods(services, purchase.region_id),
    "cart_id" in id && status !== "paid" ? readAgreement(req.scope, id.cart_id) : null,
    "cart_id" in id ? readCollectionOfCart(services, id.cart_id) : null,
  ])
  const isClovers = cardGatewayOf(settings, agreement !== null) === "clover"
  const clover = isClovers ? await readHostedFields(services, settings) : null
  const takes = {
    card: isClovers ? clover !== null : !hasOnlyClover(settings),
    check: canTakeChecks(settings) && !agreement,
  }
  const methods = offeredMethods(enabled, settings).filter(
    (method) => purchase.currency_code === "usd" && takes[method],
  )
  const obstacle = obstacleToCheck(purchase)
  const providers = collection?.payment_sessions.map(({ provider_id }) => provider_id) ?? []
  res.set("Cache-Control", "no-store").json({
    checkout: {
      status,
      order: order ? { id: order.id, display_id: order.display_id } : null,
      amount: dollars(amount),
      currency_code: purchase.currency_code,
      methods,
      chosen_method: methods.find((method) => providers.includes(PROVIDER_IDS[method])) ?? null,
      check: methods.includes("check")
        ? {
            missing: missingDetails(purchase),
            obstacle: obstacle && pick(obstacle, ["code", "message"]),
          }
        : null,
      clover,
      accepted_brands: settings.accepted_brands,
      require_card_code: settings.require_card_code,
      plans: agreement && viewAgreement(agreement),
    },
  })
})
