import type { Json } from "../../support"
import type { Stage } from "../stage"
import { isOurs, isUncaptured, netOf, sum, where } from "../world"
import { move, oneOf, type Moves, type Offer, type Scene } from "./move"
import { cardPayment, PAYING, PROVIDERS, someCheck } from "./tender"

const SHARES = [1, 1, 1, 0.5, 0.333, 0.1]

const uncaptured = (order: Json) => order.payments.filter(isUncaptured)
const refundable = (order: Json) => order.payments.filter((each: Json) => netOf(each) > 0)
const unpaid = (order: Json) => where(order.collections, "status", "not_paid")
const awaited = (order: Json) =>
  order.collections.filter(({ status }: Json) => /not_paid|awaiting|partially_auth/.test(status))
/** In dollars, beyond what First Data holds. */
const uncovered = (order: Json) => order.owed / 100 - sum(uncaptured(order).filter(isOurs))
const wantsMoney = (order: Json) => order.status !== "canceled" && uncovered(order) > 0.01
/** Medusa books overlapping captures or refunds twice, and an order that is not ours is left to it. */
const clicksOn = (order: Json) => (order.payments.some(isOurs) ? {} : { times: 1 })

/** Mostly the rows that a move is meant for. Where there are none, now and then any. */
const aptOr = (apt: (order: Json) => Json[], all: string) => ({
  weight: (often: number) => (scene: Scene) => (apt(scene.order).length ? often : 0.3),
  rows: ({ order }: Scene) => (apt(order).length ? apt(order) : order[all]),
})
const toCapture = aptOr(uncaptured, "payments")
const toRefund = aptOr(refundable, "payments")
const toPay = aptOr(awaited, "collections")
const toMark = aptOr(unpaid, "collections")

/** A card, or a check with the consent that this path gives. */
function tender(scene: Scene, client: "admin" | "shopper", consent: string): Offer {
  if (!scene.dice.chance(0.2)) return cardPayment(scene)
  return {
    lookUp: async ({ store }: Stage) => ({ first_data: await someCheck(store[client], consent) }),
  }
}

export const payments: Moves = {
  capture: move(
    "POST /admin/payments/:id/capture",
    toCapture.weight(4),
    (scene) =>
      oneOf(scene.dice, toCapture.rows(scene), ({ id, amount }) => ({
        ...clicksOn(scene.order),
        ids: [id],
        body: scene.dice.chance(0.15) ? {} : { amount: amount * scene.dice.pick(SHARES) },
      })),
    { calls: ["POSTAUTH"] },
  ),
  refund: move(
    "POST /admin/payments/:id/refund",
    toRefund.weight(6),
    (scene) =>
      oneOf(scene.dice, toRefund.rows(scene), (payment) => {
        const { dice, order } = scene
        // Medusa leaves this half done, and no answer fixes it. `findings.spec.ts` has the story.
        if (order.change && !isOurs(payment)) return undefined
        const amount = order.owed < 0 ? -order.owed / 100 : netOf(payment) * dice.pick(SHARES)
        const idempotency_key = dice.chance(0.15) ? "once" : undefined
        const body = dice.chance(0.1) ? {} : { amount: Math.max(0.01, amount), idempotency_key }
        return { ...clicksOn(order), ids: [payment.id], body }
      }),
    { calls: ["CREDIT", "VOID"] },
  ),
  "take a payment": move(
    "POST /admin/first-data/orders/:id/payments",
    ({ order }) => (wantsMoney(order) ? 8 : 0.4),
    (scene) => {
      const { id } = scene.order
      const paid = tender(
        scene,
        "admin",
        `/admin/first-data/orders/${id}/check-consent?channel=phone`,
      )
      return { ...paid, ids: [id], body: { channel: "phone", ...paid.body } }
    },
    { calls: PAYING },
  ),
  "make a payment link": move(
    "POST /admin/payment-collections",
    ({ order }) => (wantsMoney(order) ? 3 : 0.4),
    ({ order, dice }) => {
      const amount = Math.max(5, uncovered(order) * dice.pick([1, 1, 0.5, 2]))
      return { body: { order_id: order.id, amount: Number(amount.toFixed(2)) } }
    },
  ),
  "pay the link": move(
    "POST /store/first-data/payment-collections/:id/pay",
    toPay.weight(5),
    (scene) =>
      oneOf(scene.dice, toPay.rows(scene), ({ id }) => ({
        ids: [id],
        ...tender(scene, "shopper", `/store/first-data/check-consent?payment_collection_id=${id}`),
      })),
    { calls: PAYING },
  ),
  "delete the link": move("DELETE /admin/payment-collections/:id", toMark.weight(1.5), (scene) =>
    oneOf(scene.dice, toMark.rows(scene), ({ id }) => ({ ids: [id] })),
  ),
  "mark as paid": move(
    "POST /admin/payment-collections/:id/mark-as-paid",
    toMark.weight(2.5),
    (scene) =>
      oneOf(scene.dice, toMark.rows(scene), ({ id }) => {
        const provider_id = scene.dice.chance(0.2) ? PROVIDERS.card : undefined
        return { ids: [id], body: { order_id: scene.order.id, provider_id } }
      }),
  ),
  "start a session": move(
    "POST /admin/payment-collections/:id/payment-sessions",
    0.8,
    ({ order, dice }) =>
      oneOf(dice, order.collections, ({ id }) => ({
        ids: [id],
        body: { provider_id: dice.pick(Object.values(PROVIDERS)) },
      })),
  ),
  "authorize a session": move(
    "POST /admin/orders/:id/payment-sessions/authorize",
    0.4,
    ({ order, dice }) =>
      oneOf(
        dice,
        order.collections.flatMap(({ sessions }: Json) => sessions),
        ({ id }) => ({
          ids: [order.id],
          body: { payment_session_id: id },
        }),
      ),
    { alwaysFails: "Only a provider that authorizes later leaves a session for it." },
  ),
  "record a returned check": move(
    "POST /admin/first-data/checks/:id/return",
    1,
    ({ ledger, dice }) => {
      const sales = where(where(ledger, "method", "check"), "operation", "sale")
      return oneOf(dice, where(sales, "outcome", "approved"), ({ id }) => ({ ids: [id] }))
    },
  ),
}
